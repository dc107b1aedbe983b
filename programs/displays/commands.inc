; The dialogue of gauges.prosa.

GREATEST = 999999               ; of a limit, so that the span of two fits a word

        .macro REFUSE text
        SHOW "§Q"
        SHOW \text
        SPR  (OBEY)
        .endm

OBEY    NOP                     ; the line in LINE
        TEP  STATUS
        UND  =1
        SUN  _LONG
        IN_STRING LINE, _LONG
        UNT  READ_WORD
        SGN  _NO_WORD
        TAS  _COMMAND
        SUB  ="END"
        SGN  _END
        TEP  _COMMAND
        SUB  ="LOW"
        SGN  _LIMIT
        TEP  _COMMAND
        SUB  ="HIGH"
        SGN  _LIMIT
_NO_WORD REFUSE "THE COMMANDS ARE LOW, HIGH AND END"
_END    IN_CHAR FINISH
        REFUSE "NOTHING MAY FOLLOW END"

_LIMIT  IN_INT _NO_POINT
        SUB  =1
        SAM  _NO_POINT
        SUB  =GAUGES
        SAP  _NO_POINT
        ADD  =GAUGES
        UNT  TAKE_GAUGE
        IN_INT _NO_VALUE
        TAS  _NEW
        ADD  =GREATEST
        SAM  _NO_VALUE
        TEP  =GREATEST
        SUB  _NEW
        SAM  _NO_VALUE
        IN_CHAR _SET
_NO_VALUE REFUSE "THE VALUE IS A WHOLE NUMBER OF UP TO SIX DIGITS"
_NO_POINT REFUSE "THE POINT IS A NUMBER FROM 1 TO 6"
_CROSSED REFUSE "THE LOW LIMIT MAY NOT LIE ABOVE THE HIGH ONE"
_LONG   UNT  PAINT              ; it may have pushed the page up
        REFUSE "THE LINE IS TOO LONG"

_SET    TEP  _COMMAND
        SUB  ="LOW"
        SGN  _LOW
        TEP  _NEW
        SUB  (LOW)
        TEP' HIGH
        SPR  _CHECK
_LOW    TEP  (HIGH)
        SUB  _NEW
        TEP' LOW
_CHECK  SAM  _CROSSED
        TAS' _CELL
        TEP  _NEW
        TAS  (_CELL)
        UNT  JUDGE
        SHOW "§QTHE LIMIT IS SET"
        SPR  (OBEY)
_COMMAND DZ  0
_NEW    DZ   0
_CELL   NOP

; LA := the line's first letters, at the right of the word; 0 if there are none, or more than four.
READ_WORD NOP
        LAP  0
_MORE   TAS  _WORD
        IN_CHAR _DONE
        SUB  ="A"
        SAM  _OTHER
        TEP' _WORD
        VLR' 18
        SUN' _TOO_MANY
        ADD  ="A"
        TEP' _WORD
        VLL' 6
        TAS' _WORD
        ODR  _WORD
        SPR  _MORE
_OTHER  TEP  IN_POSITION
        SUB  =1
        TAS  IN_POSITION
_DONE   TEP  _WORD
        SPR  (READ_WORD)
_TOO_MANY LAP 0
        SPR  (READ_WORD)
_WORD   DZ   0
