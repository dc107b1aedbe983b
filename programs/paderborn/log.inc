; The log. Steps put notes into a ring, and the program of the lowest rank prints them: the printer is slow, and the
; library is not re-entrant.

LOG_NOTES = 32
LOG_WORDS = 6                   ; of a note: the text, the time, the panel and three values

; In the text, each # stands for the next of VALUE_1 to VALUE_3, and a % for the next in tenths.
        .macro NOTE text
        LAP  _TEXT
        UNT  POST
        SPR  _BEHIND
_TEXT   .text \text
_BEHIND .endm

VALUE_1 DZ   0
VALUE_2 DZ   0
VALUE_3 DZ   0
LOG_WAITING NOP
LOG_LOST DZ  0
LOG_RING .res LOG_NOTES*LOG_WORDS

        .macro WRAP pointer
        TEP  \pointer
        SBA  LOG_RING+LOG_NOTES*LOG_WORDS
        SUN  _INSIDE
        SET  \pointer, =@LOG_RING
_INSIDE .endm

        .macro APPEND cell
        SET  (_TO), \cell
        EHA  _TO
        .endm

POST    NOP
        TAS  _TEXT
        TEP  LOG_WAITING
        SBA  LOG_NOTES
        SGN  _FULL
        APPEND _TEXT
        APPEND TICKS
        APPEND PANEL
        APPEND VALUE_1
        APPEND VALUE_2
        APPEND VALUE_3
        WRAP _TO
        EHA  LOG_WAITING
        SPR  (POST)
_FULL   RAISE LOG_LOST
        SPR  (POST)
_TEXT   NOP
_TO     NOP  LOG_RING

LOG     OUT_TEXT "SECONDS  PANEL"
        OUT_PRINT
_NEXT   TEP  LOG_WAITING
        SUN  _NOTE
        TEL  LOG_LOST
        SGN  _EMPTY
        OUT_TEXT "THE PRINTER FELL BEHIND. NOTES LOST: "
        OUT_INT 0
        OUT_PRINT
        SPR  _NEXT
_EMPTY  TEP  CLOSING
        SUN  CLOSE
        MA   RUHE
        SPR  _NEXT

_NOTE   SET  _FIELD, _FROM
        SET  _TEXT, (_FIELD)
        EHA  _FIELD
        TEP  (_FIELD)
        LAP' 5
        UNT  _TENTHS
        EHA  _FIELD
        TEP  (_FIELD)
        SGN  _NO_PANEL
        OUT_INT 7
_NO_PANEL OUT_TAB 17
        TEL  _INDEX
_CHARACTER TW_GET (_TEXT), _INDEX
        TAS  _CODE
        RAISE _INDEX
        TEP  _CODE
        SUB  =63
        SGN  _PRINT
        ADD  =63-"#"
        SGN  _WHOLE
        ADD  ="#"-"%"
        SGN  _FRACTION
        TEP  _CODE
        OUT_CHAR
        SPR  _CHARACTER
_WHOLE  EHA  _FIELD
        TEP  (_FIELD)
        OUT_INT 0
        SPR  _CHARACTER
_FRACTION EHA _FIELD
        TEP  (_FIELD)
        LAP' 0
        UNT  _TENTHS
        SPR  _CHARACTER
_PRINT  OUT_PRINT
        TEP  _FROM
        ADA  LOG_WORDS
        TAS  _FROM
        WRAP _FROM
        ENA  LOG_WAITING
        SPR  _NEXT

_TENTHS NOP                     ; LA is not negative; RA has the columns before the point
        TAS' _WIDTH
        VDR  24
        DIV  =10
        TAS  _CODE
        VDL  24
        OUT_INT (_WIDTH)
        OUT_TEXT "."
        TEP  _CODE
        OUT_INT 0
        SPR  (_TENTHS)

_FROM   NOP  LOG_RING
_FIELD  NOP
_TEXT   NOP
_WIDTH  NOP
_INDEX  DZ   0
_CODE   DZ   0
