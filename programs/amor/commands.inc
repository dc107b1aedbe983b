; Checks a command, carries it out and logs it. The unit and the typewriter both end here.

        .macro REFUSE text
        LAP  _TEXT
        SPR  REFUSED
_TEXT   .text \text
        .endm

; A command's code is its place here, from 1.
        .macro VERB name
        .text "\name"
        .res VERB_WORDS - 1 - [* - VERBS] % VERB_WORDS
        NOP  DO_\name
        .endm
VERB_WORDS = 3
VERBS   VERB ON
        VERB OFF
        VERB START
        VERB STOP
        VERB CLEAR
        VERB FILE
        VERB TYPE
        VERB SHOW
        VERB CYCLE
        VERB ERROR
VERB_COUNT = [* - VERBS] / VERB_WORDS
ON_CODE    = 1
FILE_CODE  = 6
CYCLE_CODE = 9
ERROR_CODE = 10

OBEY    NOP
        UNT  BEGIN_LOG
        TEP  ROUTINE
        SUN  _KNOWN
        REFUSE "NO SUCH COMMAND"
_KNOWN  TEP  COMMAND
        SUB  =ERROR_CODE
        SGN  (ROUTINE)
        TEP  EXPERIMENT
        SGN  _NONE
        SUB  =EXPERIMENTS + 1
        SAM  _EXISTS
_NONE   REFUSE "NO SUCH EXPERIMENT"
_EXISTS UNT  SELECT
        TEP  COMMAND
        SUB  =ON_CODE
        SGN  (ROUTINE)
        TEP  (ITS_SIGNED_ON)
        SUN  (ROUTINE)
        REFUSE "NOT SIGNED ON"

DONE    OUT_PRINT
LOGGED  TEL  QUIET
        SPR  (OBEY)

; LA is the reason's text. The unit has only its lamp to say it with.
REFUSED TAS  LAST_ERROR
        OUT_TEXT "REFUSED"
        OUT_PRINT
        TEP  SOURCE
        SBA  FROM_TYPEWRITER
        SGN  TELL_ERROR
        SET_LAMP 1
        SPR  LOGGED

DO_ERROR OUT_PRINT
        SET_LAMP 0
        OUT_TEXT "LAST "
TELL_ERROR OUT_TEXT "ERROR: "
        OUT_STRING (LAST_ERROR)
        OUT_TYPE
        SPR  LOGGED

DO_ON   TEP  (ITS_SIGNED_ON)
        SGN  _FREE
        REFUSE "ALREADY SIGNED ON"
_FREE   INCREASE (ITS_SIGNED_ON)
        UNT  CLEAR_AREA
        SPR  DONE

DO_OFF  UNT  HALT
        TEL  (ITS_SIGNED_ON)
        SPR  DONE

DO_START UNT INSIST_ON_REST
        TEP  =1
        UNT  SWITCH
        SPR  DONE

DO_STOP UNT  HALT
        UNT  ADD_RESULT
        SPR  DONE

DO_CLEAR UNT TAKE_RANGE
        UNT  INSIST_ON_REST
        TEP  WORDS
        SBA  AREA
        SGN  _ALL
        UNT  CLEAR_RANGE
        SPR  DONE
_ALL    UNT  CLEAR_AREA
        SPR  DONE

DO_FILE TEP  PARAMETER
        SGN  _BAD
        UGL  SPOOL_NAME
        SUN  _NAMED
_BAD    REFUSE "NO NAME FOR A FILE"
_NAMED  TEP  PARAMETER
        UNT  FILE_AREA
        SPR  DONE

DO_TYPE UNT  TAKE_RANGE
        OUT_PRINT
_LINE   TEP  CELL
        SBA  (ITS_AREA)
        VLR  10
        OUT_INT 3
        OUT_TEXT ":"
        LAP  8
        TAS  _ROOM
_WORD   OUT_TEXT " "
        TEP  (CELL)
        OUT_INT 5
        EHA  CELL
        ENA  WORDS
        SGN  _FULL
        ENA  _ROOM
        SUN  _WORD
_FULL   OUT_TYPE
        TEP  WORDS
        SUN  _LINE
        SPR  LOGGED
_ROOM   NOP

; A curve of 256 points, from ADDRESS to the area's end. PARAMETER is the number of low bits that it leaves out.
DO_SHOW TEL  PARAMETER
        TAS  _RANGE
        SAM  _BAD
        SUB  =13
        SAM  _GOOD
_BAD    REFUSE "THE SCALE MUST BE 0 TO 12"
_GOOD   UNT  TAKE_RANGE
        TEP  _RANGE
        VLL  12
        ODR  =1 << 23 | 1 << 21 | 3 << 18
        TAS  _CONTROL
        EA0  CH[DISPLAY]
        EV0  _CONTROL
        EV1  1
        EV2  (CELL)
        EV3  (WORDS)
        SPR  DONE
_RANGE   DZ  0
_CONTROL DZ  0

; ADDRESS runs of PARAMETER tenths each.
DO_CYCLE UNT INSIST_ON_REST
        TEP  ADDRESS
        SGN  _BAD
        TEP  PARAMETER
        SGN  _BAD
        SAP  _GOOD
_BAD    REFUSE "A CYCLE NEEDS RUNS AND TENTHS"
_GOOD   TEP  ADDRESS
        TAS  (ITS_RUNS_LEFT)
        TEP  PARAMETER
        TAS  (ITS_RUN_TENTHS)
        UNT  BEGIN_RUN
        SPR  DONE

; Files each run that is over, and begins the next.
SERVE_CYCLES NOP
        TEL  EXPERIMENT
_NEXT   INCREASE EXPERIMENT
        SUB  =EXPERIMENTS + 1
        SGN  (SERVE_CYCLES)
        UNT  SELECT
        TEL  (ITS_RUN_OVER)
        SGN  _NEXT
        LAP  _NEXT                  ; it ends as a command does
        TAS  OBEY
        LAP  FROM_CYCLE
        TAS  SOURCE
        TEP  =CYCLE_CODE
        TAS  COMMAND
        UNT  BEGIN_LOG
        TEL  (ITS_RUNS_LEFT)        ; so a refusal by the disk ends the cycle
        SUB  =1
        TAS  _LEFT
        TEP  ="CYC0"
        ADD  EXPERIMENT
        UNT  FILE_AREA
        TEP  _LEFT
        TAS  (ITS_RUNS_LEFT)
        SGN  DONE
        UNT  BEGIN_RUN
        SPR  DONE
_LEFT   DZ   0

; Begins the log's line, and sets ROUTINE to the command's, or to 0.
BEGIN_LOG NOP
        TEP  NOW
        UNT  ADD_SECONDS
        NOP  4
        OUT_TAB 9
        OUT_STRING (SOURCE)
        TEP  EXPERIMENT
        OUT_INT 5
        OUT_TAB 20
        TEL  ROUTINE
        TEP  COMMAND
        SGN  _UNKNOWN
        SUB  =VERB_COUNT + 1
        SAP  _UNKNOWN
        TEP  COMMAND
        MLT  =@VERB_WORDS
        ADA' VERBS - VERB_WORDS
        TAS' ROUTINE
        OUT_STRING (ROUTINE)
        ADA' VERB_WORDS - 1
        TAS' ROUTINE
        TEP  (ROUTINE)
        TAS  ROUTINE
        SPR  _BEGUN
_UNKNOWN OUT_TEXT "?"
_BEGUN  OUT_TAB 27
        SPR  (BEGIN_LOG)

        .include "areas.inc"

EXPERIMENT DZ 0
COMMAND    DZ 0
ADDRESS    DZ 0
PARAMETER  DZ 0
SOURCE     NOP
ROUTINE    NOP
LAST_ERROR NOP NO_ERROR
NO_ERROR        .text "NONE"
FROM_UNIT       .text "UNIT"
FROM_TYPEWRITER .text "KEYS"
FROM_CYCLE      .text "AUTO"
