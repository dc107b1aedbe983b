; KORD's two pages for the display: the housekeeping values, and the whole tape frame in octal.

LAST_ROW = "S"                  ; the one below is ALBE's
WORDS_A_ROW = 16

SHOW_PAGE NOP
        TEL  PRINT_KEY
        TAS  IS_PRINTED
        TEP  PAGE_KEY
        UND  =KEY_HOUSEKEEPING
        TAS  _IS_HOUSEKEEPING
        TEP  ="A"
        TAS  ROW
        UNT  BEGIN_ROW
        OUT_TEXT "AZUR QUICK-LOOK A   TAPE FRAME"
        TEP  TAPE_FRAMES
        OUT_INT 4
        OUT_TEXT "   "
        OUT_STRING TAPE_STAMP
        UNT  END_ROW
        UNT  BEGIN_ROW
        UNT  END_ROW
        TEP  _IS_HOUSEKEEPING
        SGN  _OCTAL
        UNT  BEGIN_ROW
        OUT_TEXT "NO. NAME                VALUE      LOW     HIGH"
        UNT  END_ROW
        LAP  HOUSEKEEPING_ROW
        UNT  FOR_EACH_ENTRY
        SPR  _REST
_OCTAL  UNT  OCTAL_ROWS
_REST   TEL  IS_PRINTED
_ERASE  UNT  BEGIN_ROW          ; what the other page has left
        UNT  END_ROW
        TEP  =LAST_ROW
        SUB  ROW
        SAP  _ERASE
        SPR  (SHOW_PAGE)
_IS_HOUSEKEEPING DZ 0

HOUSEKEEPING_ROW NOP
        UNT  BEGIN_ROW
        UNT  WRITE_NAME
        TEP  RAW
        SAP  _THERE
        OUT_TEXT "     ----"
        SPR  _LIMITS
_THERE  TEP  VALUE
        UNT  WRITE_VALUE
_LIMITS TEP  ENTRY_LOW
        UNT  WRITE_VALUE
        TEP  ENTRY_HIGH
        UNT  WRITE_VALUE
        TEP  RAW
        SAM  _DONE
        UND  =DOUBTFUL
        SGN  _CHECKED
        OUT_TEXT "  ?"
        SPR  _DONE
_CHECKED TEP ENTRY_STATE
        SBA  WITHIN
        SGN  _DONE
        OUT_TEXT "  "
        OUT_STRING (ENTRY_STATE)
_DONE   UNT  END_ROW
        SPR  (HOUSEKEEPING_ROW)

OCTAL_ROWS NOP
        TEL  _NUMBER
_ROW    UNT  BEGIN_ROW
        TEP  _NUMBER
        OUT_INT 3
        OUT_TEXT "  "
_WORD   TEP  _NUMBER
        UNT  TAPE_WORD
        SAP  _THERE
        OUT_TEXT "-- "
        SPR  _NEXT
_THERE  UND  =63
        OUT_OCT 2
        TEP  RAW
        UND  =DOUBTFUL
        SGN  _MARK              ; 0 is a blank
        TEP  ="?"
_MARK   OUT_CHAR
_NEXT   COUNT _NUMBER
        UND  =WORDS_A_ROW-1
        SUN  _WORD
        UNT  END_ROW
        TEP  _NUMBER
        SUB  =TAPE_WORDS
        SUN  _ROW
        SPR  (OCTAL_ROWS)
_NUMBER DZ   0

WRITE_NAME NOP
        TEP  ENTRY_NUMBER
        OUT_INT 3
        OUT_TEXT " "
        OUT_STRING ENTRY_NAME
        SPR  (WRITE_NAME)

; Writes the hundredths in LA.
WRITE_VALUE NOP
        FLT_FROM_INT
        GDN  HUNDRED
        OUT_FIXED 9, 2
        SPR  (WRITE_VALUE)

; A row and its address are one transfer, so that ALBE's row cannot come between them. The address stands
; twice to fill a word, which the printer's copy leaves out.
BEGIN_ROW NOP
        .repeat 2
        OUT_TEXT "§"
        TEP  ROW
        OUT_CHAR
        .endr
        SPR  (BEGIN_ROW)

END_ROW NOP
        OUT_CLOSE
_SHOW   MA   BSAU = DISPLAY, OUT_BUFFER
        TEP  IS_PRINTED
        SGN  _WAIT
_PRINT  MA   SDAU = OUT_BUFFER+1
        MA   EXWA = _PRINT
_WAIT   MA   EXWA = _SHOW
        COUNT ROW
        SPR  (END_ROW)

ROW     DZ   0                  ; as its letter
IS_PRINTED DZ 0
