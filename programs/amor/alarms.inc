; The alarm program: the 10 Hz clock and the command unit's button. It alone starts and stops the increment
; units, and only at a tick, so a measurement lasts whole tenths however busy the control program is.

EXPERIMENTS   = 3
AREA          = 256                 ; words; the `size` of each increment unit in amor.toml
SWITCHES      = CH[P1K] + 1         ; input words: this and the next
FLUX_COUNTER  = CH[P1K] + 3
LAMP_WORD     = CH[P1K] + 1         ; an output word
CLOCK_ALARM   = 1 << 23
BUTTON_ALARM  = 1 << 22
MOST_COMMANDS = 3                   ; Weise: at most three at a time

        .macro EACH_EXPERIMENT do
        \do  1
        \do  2
        \do  3
        .endm

        .macro INCREASE cell
        TEP  \cell
        ADD  =1
        TAS  \cell
        .endm

        .macro SET_LAMP value
        TEP  =\value
        TAS  LAMP
        EA1  LAMP_WORD
        EV0  LAMP
        .endm

        .macro TICK_FOR n
        TEP  RUNNING + \n
        SGN  _SWITCH
        INCREASE MEASURED + \n
        TEP  FLUX + \n
        ADD  PULSES
        TAS  FLUX + \n
        TEP  TENTHS_LEFT + \n
        SGN  _SWITCH
        TEL' QUIET                  ; a cycle ends by itself, so AMOR waits for it
        SUB  =1
        TAS  TENTHS_LEFT + \n
        SUN  _SWITCH
        TAS  WANTED + \n
        INCREASE RUN_OVER + \n
        TAS  NEWS
_SWITCH TEP  WANTED + \n
        TAS  RUNNING + \n
        SGN  _STOP
        EA0  CH[FIRST_INCREMENT + \n - 1]
        SPR  _DONE
_STOP   EA7  CH[FIRST_INCREMENT + \n - 1]
_DONE   .endm

ALARMS  MA   P1WA = P1K
        TAS  RAISED
        UND  =CLOCK_ALARM
        SGN  _BUTTON
        UNT  TICK
_BUTTON TEP  RAISED
        UND  =BUTTON_ALARM
        SGN  _TELL
        UNT  READ_UNIT
_TELL   TEL  NEWS
        SGN  ALARMS
        MA   WECK = CONTROL_PROGRAM
        SPR  ALARMS

TICK    NOP
        TEP' _READING
        EA0  FLUX_COUNTER
        EV0  _READING
        TAS' PULSES
        TEP  _READING
        SUB  PULSES
        TAS  PULSES                 ; right even when the counter has wrapped round
        EACH_EXPERIMENT TICK_FOR
        INCREASE NOW
        INCREASE QUIET
        ENA  _TO_SECOND
        SUN  (TICK)
        LAP  10                     ; each second the control program looks whether the shift is over
        TAS  _TO_SECOND
        TAS  NEWS
        SPR  (TICK)
_READING   DZ  0
_TO_SECOND NOP 10

READ_UNIT NOP
        TEP  UNIT_COMMANDS
        SUB  =MOST_COMMANDS
        SGN  _FULL
        INCREASE UNIT_COMMANDS
        TAS  NEWS
        EA0  SWITCHES
        EV0  (_IN)
        EHA  _IN
        EA0  SWITCHES + 1
        EV0  (_IN)
        EHA  _IN
        SBA  QUEUE + 2 * MOST_COMMANDS
        SUN  (READ_UNIT)
        LAP  QUEUE
        TAS  _IN
        SPR  (READ_UNIT)
_FULL   LAP  _BUSY
        TAS  LAST_ERROR
        SET_LAMP 1
        SPR  (READ_UNIT)
_IN     NOP  QUEUE
_BUSY   .text "MORE THAN THREE COMMANDS AT ONCE"

; ---- In the control program

; Sets out the unit's oldest command for OBEY. LA := 0 if there is none.
TAKE_FROM_UNIT NOP
        TEL  _IN_HAND               ; the one before has kept its place until now
        TAS  _DONE
        TEP  UNIT_COMMANDS
        SUB  _DONE
        TAS  UNIT_COMMANDS
        SGN  (TAKE_FROM_UNIT)
        TEP' (_OUT)
        LAP  0
        VDL  3
        TAS  EXPERIMENT
        LAP  0
        VDL  7
        TAS  COMMAND
        VLR' 10
        TAS' ADDRESS
        EHA  _OUT
        TEP  (_OUT)
        TAS  PARAMETER
        EHA  _OUT
        SBA  QUEUE + 2 * MOST_COMMANDS
        SUN  _TAKEN
        LAP  QUEUE
        TAS  _OUT
_TAKEN  LAP  FROM_UNIT
        TAS  SOURCE
        INCREASE _IN_HAND
        SPR  (TAKE_FROM_UNIT)
_OUT     NOP QUEUE
_IN_HAND DZ  0
_DONE    DZ  0

        .macro SET_BASE n
        EA7  CH[FIRST_INCREMENT + \n - 1]
        EV0  AREAS + [\n - 1] * RECORD + HEADER
        .endm
SET_BASES NOP
        EACH_EXPERIMENT SET_BASE
        SPR  (SET_BASES)

RAISED  DZ   0
NEWS    DZ   0
PULSES  DZ   0                      ; of the flux counter, in the last tenth
NOW     DZ   0                      ; tenths since power-on
QUIET   DZ   0                      ; tenths since the last command or watched call
LAMP    DZ   0
UNIT_COMMANDS DZ 0
QUEUE   .res 2 * MOST_COMMANDS

; The experiments' state. Cell n of each row is that of experiment n.
STATE_ROW = EXPERIMENTS + 1
STATE
SIGNED_ON   .res STATE_ROW
WANTED      .res STATE_ROW          ; 1 if it shall measure from the next tick on
RUNNING     .res STATE_ROW
MEASURED    .res STATE_ROW          ; tenths
FLUX        .res STATE_ROW
TENTHS_LEFT .res STATE_ROW          ; of this run of a cycle
RUN_OVER    .res STATE_ROW
RUN_TENTHS  .res STATE_ROW
RUNS_LEFT   .res STATE_ROW
STATE_ROWS = [* - STATE] / STATE_ROW

HEADER  = 2                         ; a record on the disk: tenths, flux, and the area
RECORD  = HEADER + AREA
AREAS   .res EXPERIMENTS * RECORD
