; The wiring test, for a panel with no apparatus. Each switch turns over the lamp of its place in the row, and
; meter n shows the sum of the knobs n, n + 12, n + 24 and n + 36. So every input reaches an output.
; It keeps nothing from step to step, so several lines can run it.

WIRING  EXERCISE _STEP, _BEGIN, 0, 0

_BEGIN  TEP  LINE
        SBA  CH[PANELS]
        VLR  16
        TAS  VALUE_1
        NOTE "LINE # RUNS THE WIRING TEST"

_STEP   GET  ROW_2
        UGL  SWITCHES
        TAS  _SUM
        GET  ROW_3
        UGL  _SUM
        PUT  LAMPS
        SET  _METER, =@LAST_OUTPUT
_NEXT   TEL  _SUM
        TEP  _METER
        ADA  KNOBS-METERS
_KNOB   TAS  _WORD
        UNT  FETCH
        ADD  _SUM
        TAS  _SUM
        TEP  _WORD
        ADA  12
        TEP' _WORD
        SBA' LAST_INPUT+1-12
        SAM' _KNOB
        TEP  _SUM
        PUT  (_METER)
        ENA  _METER
        SBA  METERS
        SUN  _NEXT
        SPR  STEP_DONE

_METER  NOP
_WORD   NOP
_SUM    DZ   0
