; KORD takes each full tape buffer, checks its housekeeping words, has a page shown, and gives the buffer back.

KORD    TEP  (WORKING)
        SUN  _WORK
        TEP  AUBE_IS_DONE
        SUN  SUMMARY
        MA   RUHE
        SPR  KORD
_WORK   COUNT TAPE_FRAMES
        TEP  WORKING
        ADA  TAPE_TIME
        TAS  _CELL
        TEP  (_CELL)
        LAP' TAPE_STAMP
        UNT  STAMP
        LAP  CHECK
        UNT  FOR_EACH_ENTRY
        UNT  SHOW_PAGE

        TEP  WORKING
        ADA  TAPE_DATA
        TAS  _CELL
        LAP  TAPE_WORDS
        TAS  _LEFT
        TEP' =MISSING
_CLEAR  TAS' (_CELL)
        EHA  _CELL
        ENA  _LEFT
        SUN. _CLEAR
        TEL  (WORKING)
        OTHER_BUFFER WORKING
        SPR  KORD
_CELL   NOP
_LEFT   NOP

; Calls the subroutine at the address word in LA for each entry, with ENTRY, RAW and VALUE filled in.
FOR_EACH_ENTRY NOP
        TAS  _ROUTINE
        LAP  TABLE
        TAS  _PLACE
        TEP  ENTRIES
_NEXT   SGN  (FOR_EACH_ENTRY)
        TAS  _LEFT
        TEP  _PLACE
        LAP' ENTRY
        UNT  MOVE_ENTRY
        TEP  ENTRY_NUMBER
        UNT  TAPE_WORD
        UNT  CALIBRATE
        UNT  (_ROUTINE)
        LAP  ENTRY
        TEP' _PLACE
        UNT  MOVE_ENTRY
        TEP  _PLACE
        ADA  ENTRY_SIZE
        TAS  _PLACE
        TEP  _LEFT
        SUB  =1
        SPR. _NEXT
_ROUTINE NOP
_PLACE  NOP
_LEFT   DZ   0

; RAW and LA := the word of the tape frame whose number is in LA.
TAPE_WORD NOP
        VLL  10
        ADD  WORKING
        ADA  TAPE_DATA
        TAS  _CELL
        TEP  (_CELL)
        TAS  RAW
        SPR  (TAPE_WORD)
_CELL   NOP

; VALUE := the point for RAW on the entry's straight line, to the nearest hundredth.
CALIBRATE NOP
        TEP  RAW
        UND  =63
        VLL  1                  ; in halves, for the rounding
        TAS  VALUE
        TEP  ENTRY_AT_63
        SUB  ENTRY_AT_0
        MLT  VALUE
        DIV  =63
        SAM' _HALVE
        ADD' =1
_HALVE  VAR' 1
        ADD' ENTRY_AT_0
        TAS' VALUE
        SPR  (CALIBRATE)

; Prints a line if the value has crossed a limit, either way. A missing or doubtful one changes nothing.
CHECK   NOP
        TEP  RAW
        UND  =MISSING + DOUBTFUL
        SUN  (CHECK)
        LAP' BELOW
        TEP  VALUE
        SUB  ENTRY_LOW
        SAM  _KNOWN
        LAP' ABOVE
        TEP  ENTRY_HIGH
        SUB  VALUE
        SAM  _KNOWN
        LAP' WITHIN
_KNOWN  TEP  ENTRY_STATE
        TAS' ENTRY_STATE
        SUB  ENTRY_STATE
        SGN  (CHECK)
        OUT_STRING TAPE_STAMP
        OUT_TEXT "  WORD "
        UNT  WRITE_NAME
        OUT_TEXT " "
        TEP  VALUE
        UNT  WRITE_VALUE
        OUT_TEXT "  "
        OUT_STRING (ENTRY_STATE)
        OUT_PRINT
        SPR  (CHECK)

        .macro TOTAL text, cell
        TEP  \cell
        OUT_INT 6
        OUT_TEXT \text
        OUT_PRINT
        .endm

SUMMARY OUT_TEXT "END OF THE CONTACT"
        OUT_PRINT
        TOTAL " FRAMES", FRAMES
        TOTAL " WITH WRONG BITS IN THE SYNC WORD", BAD_SYNC_WORDS
        TOTAL " TOO LONG", TOO_LONG
        TOTAL " TOO SHORT", TOO_SHORT
        TOTAL " WITHOUT TWO GOOD WORD NUMBERS", UNPLACED
        TOTAL " SUPPRESSED WHILE NO BUFFER WAS FREE", SUPPRESSED
        TOTAL " TAPE FRAMES", TAPE_FRAMES
        SPR  LAST_WORD

WORKING NOP  TAPE1
TAPE_FRAMES DZ 0
RAW     DZ   0
VALUE   DZ   0
TAPE_STAMP .text "00:00:00"
BELOW   .text "LOW"
ABOVE   .text "HIGH"
WITHIN  .text "OK"
