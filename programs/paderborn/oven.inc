; The paint shop's oven, under two-point control. 0 V is 20 degrees Celsius, and a volt 20 more.

OVEN    EXERCISE _STEP, _BEGIN, _SENSOR, _SENSOR
_ON     = 1                     ; switches
_DOOR   = 2
_KEEP_OPEN = 4
_SET_POINT = KNOBS+1
_BAND   = KNOBS+2               ; to either side of the set point
_SENSOR = KNOBS+3
_HEATING = 1                    ; lamps; the door's and KEEP OPEN's are their switches' bits
_AT_HEAT = 8
_HEATER = METERS+1
_SHOWN  = METERS+2
_SHOWN_SET_POINT = METERS+3

_BEGIN  NOTE "LINE 1 RUNS THE OVEN"
        TEL  _HEATS
        TEL  _HOLDS

_STEP   TEP  SWITCHES
        UND  =_KEEP_OPEN
        TAS  KEPT_OPEN
        GET_PLUS _BAND
        TAS  _WIDTH
        GET  _SENSOR
        PUT  _SHOWN
        TAS  _ACTUAL
        GET  _SET_POINT
        PUT  _SHOWN_SET_POINT
        SUB  _ACTUAL
        TAS  _ERROR
        IF_NONE PRESSED, _DOOR, _SWITCHED
        NOTE "THE DOOR IS OPEN: NO HEATING"
_SWITCHED TEP SWITCHES
        UND  =_ON | _DOOR
        SUB  =_ON
        SUN  _OFF

        TEP  _WIDTH
        SUB  _ERROR
        SAP  _WARM
        SET  _HEATS, =_HEATING
        SPR  _WATCH
_WARM   TEP  _ERROR
        ADD  _WIDTH
        SAP  _WATCH
        TEL  _HEATS

_WATCH  TEP  _HOLDS             ; the extremes count from when the set point is reached
        SUN  _EXTREMES
        TEP  _ERROR
        SUB  =1
        SAP  _SHOW
        SET  _HOLDS, =_AT_HEAT
        SET  _LOWEST, _ACTUAL
        TAS  _HIGHEST
        UNT  _CELSIUS
        TAS  VALUE_1
        NOTE "THE OVEN IS AT HEAT, WITH # C"
_EXTREMES TEP _ACTUAL
        SUB  _LOWEST
        SAP  _NOT_LOWER
        SET  _LOWEST, _ACTUAL
_NOT_LOWER TEP _HIGHEST
        SUB  _ACTUAL
        SAP  _SHOW
        SET  _HIGHEST, _ACTUAL
        SPR  _SHOW

_OFF    TEL  _HEATS
        TEL  _HOLDS
        SGN  _SHOW
        TEP  _LOWEST
        UNT  _CELSIUS
        TAS  VALUE_1
        TEP  _HIGHEST
        UNT  _CELSIUS
        TAS  VALUE_2
        NOTE "THE OVEN HAS HELD # TO # C"

_SHOW   TEP  SWITCHES
        UND  =_DOOR | _KEEP_OPEN
        ODR  _HEATS
        ODR  _HOLDS
        PUT  LAMPS
        TEP  _HEATS
        SGN  _POWER
        TEP  =FULL_SCALE-1
_POWER  PUT  _HEATER
        SPR  STEP_DONE

_CELSIUS NOP
        IN_UNITS 200
        ADD  =20
        SPR  (_CELSIUS)

_HEATS  DZ   0                  ; these two hold their lamps' bits
_HOLDS  DZ   0
_ACTUAL DZ   0
_ERROR  DZ   0
_WIDTH  DZ   0
_LOWEST DZ   0
_HIGHEST DZ  0
