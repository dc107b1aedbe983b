; Closes the laboratory when no switch or knob of a plugged panel has moved for ten minutes.

ROUND_SECONDS = 2
IDLE_MINUTES = 10

IDLE_ROUNDS DZ 0
TOUCHED DZ   0                  ; set by an interrupt, since a round can miss a button
KEPT_OPEN DZ 0                  ; panel 1's switch, as it was last seen
CLOSING DZ   0

ATTENDANT MA TAKT = ROUND_SECONDS, 0
        UNT  SURVEY
        TEP' _BEFORE
        TAS  _BEFORE
        UGL' _BEFORE
        SUN' _IN_USE
        TEP  TOUCHED
        ODR  KEPT_OPEN
        SUN  _IN_USE
        SPA  _IN_USE
        RAISE IDLE_ROUNDS
        SUB  =IDLE_MINUTES*60/ROUND_SECONDS
        SAM  ATTENDANT
        TEL  PANEL
        SET  VALUE_1, =IDLE_MINUTES
        TAS  CLOSING
        NOTE "NOTHING WAS TOUCHED FOR # MINUTES. THE LABORATORY CLOSES"
        MA   ENDE
_IN_USE TEL  IDLE_ROUNDS
        TEL  TOUCHED
        SPR  ATTENDANT
_BEFORE DZ   0

; LA := a checksum of all that hands can set. Its factor, 3, is odd, so a change of one word always shows.
SURVEY  NOP
        TEL  _SUM
        SET  _LINE, =@LINES
_PANEL  TEP  _LINE
        VLL  6
        ADA  CH[PANELS]
        TAS  _SELECT
        EA0  (_SELECT)
        EV0  _VALUE
        TEP  _VALUE
        UNT  FIND_EXERCISE
        ADA  SENSORS_ENTRY
        TAS  _ENTRY
        SET  _FIRST, (_ENTRY)
        EHA  _ENTRY
        SET  _LAST, (_ENTRY)
        SET  _WORD, =1
_INPUT  EHA  _SELECT
        TEP  _WORD
        SUB  _FIRST
        SAM  _BY_HAND
        TEP  _LAST
        SUB  _WORD
        SAP  _NEXT
_BY_HAND EA0 (_SELECT)
        EV0  _VALUE
        TEP  _SUM
        VLL  1
        ADD  _SUM
        ADD  _VALUE
        TAS  _SUM
_NEXT   RAISE _WORD
        SUB  =LAST_INPUT+1
        SUN. _INPUT
        ENA  _LINE
        SUN  _PANEL
        TEP  _SUM
        SPR  (SURVEY)
_LINE   NOP
_SELECT NOP
_ENTRY  NOP
_FIRST  DZ   0
_LAST   DZ   0
_WORD   DZ   0
_VALUE  DZ   0
_SUM    DZ   0

; The log comes here behind its last line. Only STP can end the dispatcher's wait.
CLOSE   SET  LINE, =@CH[PANELS]
        .repeat LINES
        TEP  LINE
        ADA  64
        TAS  LINE
        UNT  ALL_OFF
        .endr
        STP  0
