; ALBE serves the alarms of the P1K. It must not wait for anything else, or a frame would be missed.

SECOND_ALARM = 1 << 23
FRAME_ALARM = 1 << 22
KEY_ALARM = 1 << 21
KEYBOARD = 1                    ; the P1K's input word

ALBE    MA   P1WA = P1K
        TAS  _ALARMS
        NOW
        TAS  _TIME
        TEP  _ALARMS
        UND  =FRAME_ALARM
        SGN  _KEYS
        TEP  _TIME
        TAS  ALARM_TIME
        EHA  ALARMS
        MA   WECK = (RECEIVER)

_KEYS   TEP  _ALARMS
        UND  =KEY_ALARM
        SGN  _SECOND
        EA0  CH[P1K] + KEYBOARD
        EV0  _PRESSED
        TEP  _PRESSED
        UND  =KEY_PRINT
        ODR  PRINT_KEY
        TAS  PRINT_KEY
        TEP  _PRESSED
        UND  =KEY_HOUSEKEEPING + KEY_TAPE_FRAME
        SGN  _SECOND
        TAS  PAGE_KEY

_SECOND TEP  ALL_IS_SAID
        SUN  _END
        TEP  CARDS_ARE_READ
        SGN  ALBE
        TEP  END_CELL
        SUN  _OVER
        TEP  _ALARMS
        UND  =SECOND_ALARM
        SGN  ALBE
        TEP  _TIME
        SUB  CONTACT_BEGIN
        SAP  _DURING
        TEP  CONTACT_BEGIN
        SUB  _TIME
        LAP' _UNTIL_BEGIN
        UNT  CLOCK_TEXT
        MA   BSAU = DISPLAY, _BEGINS
        SPR  ALBE

_DURING TEP  HAS_BEGUN
        SUN  _COUNT
        EHA  HAS_BEGUN
        MA   WECK = BEDI_NUMBER
_COUNT  TEP  _TIME
        SUB  CONTACT_END
        SAP  _OVER
        TEP  CONTACT_END
        SUB  _TIME
        LAP' _UNTIL_END
        UNT  CLOCK_TEXT
        MA   BSAU = DISPLAY, _ENDS
        SPR  ALBE

_OVER   TEP  =1
        TAS  END_CELL
        MA   WECK = (RECEIVER)
        MA   BSAU = DISPLAY, _IS_OVER
_DRAIN  MA   P1WA = P1K
        TEP  ALL_IS_SAID
        SGN  _DRAIN
_END    MA   ENDE

_ALARMS DZ   0
_TIME   DZ   0
_PRESSED DZ  0
_BEGINS .chars "§TCONTACT BEGINS IN "
_UNTIL_BEGIN .text "00:00:00"
_ENDS   .chars "§TCONTACT ENDS IN   "
_UNTIL_END .text "00:00:00"
_IS_OVER .text "§TCONTACT IS OVER"
