; Commands from the typewriter: AMOR, the command's name, and then what the unit has on its switches.

LINE_WORDS = 20

; The listener. Lines with another first word are left to the watched programs.
LISTEN  MA   BEWA = _CODE_WORD, LINE, LINE + LINE_WORDS - 1
        TAS' LINE_WAITS
        MA   WECK = CONTROL_PROGRAM
        MA   RUHE
        SPR  LISTEN
_CODE_WORD .chars "AMOR"
        DZ   0

; ---- In the control program

; LA is the line's length.
OBEY_LINE NOP
        TEL' EXPERIMENT
        TEL' COMMAND
        TEL' ADDRESS
        TEL' PARAMETER
        LAP' FROM_TYPEWRITER
        TAS' SOURCE
        SUB  =4 * LINE_WORDS + 1
        SAP  _MALFORMED
        IN_STRING LINE, _MALFORMED
        UNT  READ_WORD
        UNT  READ_WORD
        UNT  FIND_VERB
        TAS  COMMAND
        SGN  _OBEY
        UNT  _NUMBER
        TAS  EXPERIMENT
        TEP  COMMAND
        SUB  =FILE_CODE
        SGN  _NAME
        UNT  _NUMBER
        TAS  ADDRESS
        UNT  _NUMBER
        SPR  _LAST
_NAME   UNT  READ_WORD
        TEP  WORD + 1
        SUN  _MALFORMED
        TEP  WORD
_LAST   TAS  PARAMETER
        IN_CHAR _OBEY
_MALFORMED TEP OBEY_LINE            ; it ends as a command does
        TAS  OBEY
        UNT  BEGIN_LOG
        REFUSE "TYPE AMOR, A COMMAND, THE EXPERIMENT, AND TWO NUMBERS OR A NAME OF FOUR"
_OBEY   UNT  OBEY
        SPR  (OBEY_LINE)

; A number that is left out is 0.
_NUMBER NOP
        IN_INT _NONE
        SAM  _MALFORMED
        SPR  (_NUMBER)
_NONE   SUB' =IN_END_OF_LINE
        SUN' _MALFORMED
        SPR  (_NUMBER)

; Reads the next word into WORD, filled with blanks, and its length into WORD_LENGTH. It keeps eight characters.
READ_WORD NOP
        TEL  WORD
        TEL  WORD + 1
        TEL  WORD_LENGTH
        IN_CHAR (READ_WORD)
_STORE  TW_PUT WORD, WORD_LENGTH
        TEP  WORD_LENGTH
        SUB  =7
        SGN  _NEXT
        INCREASE WORD_LENGTH
_NEXT   TEP  IN_POSITION
        SUB  IN_LENGTH
        SAP  (READ_WORD)
        TW_GET IN_BUFFER, IN_POSITION
        SGN  (READ_WORD)
        IN_CHAR (READ_WORD)
        SPR  _STORE

; LA := the code of the command named in WORD, or 0.
FIND_VERB NOP
        TEP  =END_MARK
        TW_PUT WORD, WORD_LENGTH
        LAP  VERBS
        TAS  _VERB
        TEL  _CODE
_NEXT   INCREASE _CODE
        SUB  =VERB_COUNT + 1
        SGN  (FIND_VERB)
        TEP' (_VERB)
        UGL' WORD
        EHA  _VERB
        TEP  (_VERB)
        UGL  WORD + 1
        TAS  _DIFFERS
        ODR' _DIFFERS
        TEP  _VERB
        ADA  VERB_WORDS - 1
        TAS  _VERB
        SUN' _NEXT
        TEP  _CODE
        SPR  (FIND_VERB)
_VERB    NOP
_CODE    DZ  0
_DIFFERS DZ  0

WORD        .res 2
WORD_LENGTH DZ 0
LINE_WAITS  DZ 0
LINE    .res LINE_WORDS
        .text ""
