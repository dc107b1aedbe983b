; Frames from the synchroniser, through the two halves of the P3. TEST uses this first, and then AUBE.

; Loads the synchroniser and starts its search. LA is the address word of the caller's program number.
START_RECEIVER NOP
        TAS  RECEIVER
        UNT  SUPPLY1
        UNT  SUPPLY2
        TEL  ALARMS
        TEL  IS_FILLING
        TEL  IN_HALF2
        EA1  CH[SYNCHRONISER]
        EV0  SYNC_WORD
        EV1  FRAME_WORDS
        EV2  (TOLERANCE)
        EA0  CH[SYNCHRONISER]
        SPR  (START_RECEIVER)

SUPPLY1 NOP
FILL1   MA   KW1 = P3, HALF1, HALF1+FRAME_WORDS-1
        SPR  (SUPPLY1)
SUPPLY2 NOP
FILL2   MA   KW2 = P3, HALF2, HALF2+FRAME_WORDS-1
        SPR  (SUPPLY2)

; Waits for a frame, and leaves it in FRAME with its time and status. The status is known only at the next
; sync word, so that is when a frame is handed out. LA is 0 if the cell at the address word in LA has been set
; instead, or the end cell.
NEXT_FRAME NOP
        TAS  _STOP
_LOOK   TEP  END_CELL
        ODR  (_STOP)
        SUN  _NONE
        TEL  ALARMS
        SUN  _ALARM
        MA   RUHE
        SPR  _LOOK

_ALARM  SBA  1
        SUN  _OVERRUN
        EA2  CH[SYNCHRONISER]
        EV0  FRAME_STATUS
        TEP  _BEGUN_AT
        TAS  FRAME_TIME
        TEP  ALARM_TIME
        TAS  _BEGUN_AT
        TEP  IS_FILLING
        TEP' =1
        TAS' IS_FILLING
        SGN  _LOOK              ; the first sync word ends no frame
        TEP  IN_HALF2
        UGL  =1
        TAS  IN_HALF2
        SGN  _SECOND
        MA   EXWA = FILL1
        SUN  _OVERRUN
        LAP  HALF1
        UNT  COPY_FRAME
        UNT  SUPPLY1
        SPR  _DONE
_SECOND MA   EXWA = FILL2
        SUN  _OVERRUN
        LAP  HALF2
        UNT  COPY_FRAME
        UNT  SUPPLY2
_DONE   TEP  =1
        SPR  (NEXT_FRAME)

_OVERRUN TEP =1                 ; the halves are out of step with the frames for good
        TAS  END_CELL
        TAS  IS_OVERRUN
_NONE   EA7  CH[SYNCHRONISER]
        LAP  0
        SPR  (NEXT_FRAME)
_STOP   NOP
_BEGUN_AT DZ 0

COPY_FRAME NOP
        TAS  _FROM
        LAP  FRAME
        TAS  _TO
_NEXT   TEP  (_FROM)
        TAS  (_TO)
        EHA  _FROM
        EHA  _TO
        SBA  FRAME+FRAME_WORDS
        SUN. _NEXT
        SPR  (COPY_FRAME)
_FROM   NOP
_TO     NOP

; Ends the program that has the library, and says so if frames were overrun.
LAST_WORD TEP IS_OVERRUN
        SGN  _WELL
        OUT_TEXT "THE FRAMES COME TOO FAST"
        OUT_TYPE
        EHA  ALL_IS_SAID
        MA   ENDE = 2
_WELL   EHA  ALL_IS_SAID
        MA   ENDE

RECEIVER NOP BEDI_NUMBER        ; the program that ALBE wakes
IS_FILLING DZ 0
IN_HALF2 DZ  0
IS_OVERRUN DZ 0
FRAME_TIME DZ 0
FRAME_STATUS DZ 0
FRAME   .res FRAME_WORDS
HALF1   .res FRAME_WORDS
HALF2   .res FRAME_WORDS
