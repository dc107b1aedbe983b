; What the five test programs of the KUS share: the operator's line, single transfers, and the verdict.
        .include "output.prosa"
        .include "input.prosa"

KUS_IN  = 9                     ; the channels
KUS_OUT = 10
WORD_1  = 1 << 13               ; in a pattern of words
HALF_1  = 64                    ; the control bit that enables it
CHECKER = 0o52525252            ; every other bit
LOWEST  = 5000                  ; the cells that the operator may choose
HIGHEST = 16350

        .macro ASK question     ; types the question, and fetches the answer
        OUT_TEXT \question
        OUT_TYPE
        UNT  FETCH
        .endm

        .macro NUMBER cell, low, high   ; the answer's next number; the cell keeps its default if there is none
        UNT  MORE
        SGN  _KEEP
        IN_INT REFUSE
        TAS  \cell
        SUB  =\low
        SAM  REFUSE
        TEP  =\high
        SUB  \cell
        SAM  REFUSE
_KEEP   .endm

        .macro AIM channel, cell        ; lets every transfer use that cell: neither counter counts
        EA1  CH[\channel] + HALF_1
        EV0  \cell
        EV4  1
        .endm

        .macro MOVE channel     ; requests word 1, and holds the CPU until it has moved
        EA4  CH[\channel]
        EV6  WORD_1
        .endm

        SPR  COMMON_END

FETCH   NOP                     ; at the end of the input the line is empty
        IN_TYPED _NONE
        SPR  (FETCH)
_NONE   SUB' =IN_TOO_LONG
        SGN' REFUSE
        SPR  (FETCH)

MORE    NOP                     ; LA := 0 if only blanks are left of the answer
        IN_CHAR _END
        TEP  IN_POSITION
        SUB  =1
        TAS  IN_POSITION
        TEP  =1
_END    SPR  (MORE)

OCTAL   NOP                     ; LA := the rest of the answer, as up to 24 bits in octal
        TEP  =0
_NEXT   TAS  _VALUE
        IN_CHAR _END
        SUB  ="0"
        TAS  _DIGIT
        UND  =~7
        SUN  REFUSE
        TEP  _VALUE
        VLR  21
        SUN  REFUSE
        TEP  _VALUE
        VLL  3
        ODR  _DIGIT
        SPR. _NEXT
_END    TEP  _VALUE
        SPR  (OCTAL)
_VALUE  DZ   0
_DIGIT  DZ   0

NO_MORE NOP                     ; refuses whatever is left of the answer
        UNT  MORE
        SUN  REFUSE
        SPR  (NO_MORE)

REFUSE  OUT_TEXT "WRONG ANSWER: GIVE THE NUMBERS IN THAT ORDER AND RANGE, WITH BLANKS BETWEEN"
        OUT_TYPE
        MA   ENDE = 2

COMPARE NOP                     ; notes the bits in which GOT differs from WANTED; LA := those bits
        TEP  WANTED
        KPL
        UND  GOT
        ODR  ONES
        TAS  ONES
        TEP  GOT
        KPL
        UND  WANTED
        ODR  ZEROS
        TAS  ZEROS
        TEP  GOT
        UGL  WANTED
        SPR  (COMPARE)

BOTH    NOP                     ; types the pattern that went out and the one that came in
        OUT_TEXT "OUT "
        TEP  WANTED
        OUT_OCT 8
        OUT_TEXT "  IN "
        TEP  GOT
        OUT_OCT 8
        OUT_TYPE
        SPR  (BOTH)

RATION  NOP                     ; LA := 0 once four differences have been shown
        TEP  _LEFT
        SGN  (RATION)
        SUB  =1
        TAS  _LEFT
        TEP  =1
        SPR  (RATION)
_LEFT   DZ   4

VOLTS   NOP                     ; adds the converter's word in LA to the line: 2048 stands for 20 V
        FLT_FROM_INT
        GMN  _STEP
        OUT_FIXED 7, 2
        OUT_TEXT " V"
        SPR  (VOLTS)
_STEP   GK   0.009765625

VERDICT TEP  ONES               ; names every wrong bit, and ends the program
        ODR  ZEROS
        SUN  _BAD
        OUT_TEXT "NO FAULT"
        OUT_TYPE
        MA   ENDE
_BAD    TEP  ONES
        SAP  _ZERO
        UNT  _NAME
        OUT_TEXT " IS 1 AND SHOULD BE 0"
        OUT_TYPE
_ZERO   TEP  ZEROS
        SAP  _NEXT
        UNT  _NAME
        OUT_TEXT " IS 0 AND SHOULD BE 1"
        OUT_TYPE
_NEXT   EHA  _BIT
        TEP  ONES
        VLL  1
        TAS  ONES
        TEP  ZEROS
        VLL  1
        TAS  ZEROS
        ODR  ONES
        SUN. _BAD
        MA   ENDE = 1
_NAME   NOP
        OUT_TEXT "FAULT: BIT "
        TEP  _BIT
        VLR  10
        OUT_INT 0
        SPR  (_NAME)
_BIT    NOP  1

SILENT  TEP  ONES               ; ends the program with the verdict in its code alone
        ODR  ZEROS
        SUN  _BAD
        MA   ENDE
_BAD    MA   ENDE = 1

WANTED  DZ   0
GOT     DZ   0
ONES    DZ   0                  ; the bits that were wrongly 1 at some time
ZEROS   DZ   0                  ; and wrongly 0
COMMON_END
