; The monitor. It runs as a part of whichever program calls, so it has no '.' and holds nothing in its cells
; across a call of its own: another program may come in there. It uses LA alone.

ENDE_CALL = 16
EXWA_CALL = 17
BSEI_CALL = 18
BSAU_CALL = 19
KINDS     = 128                     ; higher numbers are counted as 0
CALLERS   = 32                      ; further ones share one row
ADDRESS_BITS = 0xFFFC00
SUBSTITUTED  = 128
SMALLEST     = -8388608

; A call with two parameters, past the monitor.
        .macro DIRECT number, a, b
        UNT  6
        002  \number
        NOP  \a
        NOP  \b
        .endm
        .macro SET_LINK from        ; EING
        DIRECT 35, 6, \from
        .endm

; Keeps an accumulator in three cells: its word, whether bit 0 differs from bit 1, and its flag, which is cleared.
; `a` is empty for LA, and ' for RA.
        .macro KEEP a, cells
        TAS\a \cells
        VAR\a 24
        UGL\a \cells
        TAS\a \cells + 1
        LAP\a 0
        SKU\a _CLEAR
        LAP\a 1
_CLEAR  TAS\a \cells + 2
        .endm

        .macro BRING_BACK a, cells
        TEP\a \cells + 1
        SAM\a _BEYOND
        TEP\a \cells + 2
        SGN\a _PLAIN
        TEM\a =SMALLEST             ; sets the flag
        TEP\a \cells
        SPR  _DONE
_BEYOND TEP\a \cells + 2
        SGN\a _UNFLAGGED
        TEP\a \cells
        ADD\a =SMALLEST             ; twice turns bit 0 over, and sets the flag
        ADD\a =SMALLEST
        SPR  _DONE
_UNFLAGGED TEP\a \cells
        ADD\a =SMALLEST
        ADD\a =SMALLEST
        SPR  _CLEAR
_PLAIN  TEP\a \cells
_CLEAR  SUL\a _DONE
_DONE   .endm

; Adds 1 to the cell at the address word LA, which stays at 8388607.
        .macro TALLY
        TAS  TALLIED
        TEP  (TALLIED)
        ADD  =1
        SUL  _FULL
        TAS  (TALLIED)
_FULL   .endm

MONITOR NOP                         ; UNT (5) leaves the address of the call's head here
        KEEP , CALLERS_LA
        TEP  (MONITOR)
        UND  =ADDRESS_BITS
        TAS  KIND
        UND  =ADDRESS_BITS - [KINDS - 1] * 1024
        SGN  _CALLER
        TEL  KIND

; The ORG does not say who calls. But it keeps cell 6 for each program, and that still points to its call before.
_CALLER LAP  LATEST_CALL - 1
        TAS  ROW
_NEXT   EHA  ROW
        UGL  ROWS_END
        SGN  NEW_CALLER
        TEP  (ROW)
        UGL  6
        SUN  _NEXT
COUNT_CALL TEP MONITOR
        TAS  (ROW)
        TEP  ROW
        ADA  CALLS_MADE - LATEST_CALL
        TALLY
        TEP  KIND
        SBA  ENDE_CALL
        SGN  CALLER_ENDS
WHOSE   TEP  MONITOR
        VLR  10
        SUB  =AMOR_FIRST
        SAM  _WATCHED
        SUB  =AMOR_BEHIND - AMOR_FIRST
        SAM  _OWN
_WATCHED TEL QUIET
        TEP  KIND
        ADA  WATCHED_KINDS
        TALLY
        TEP  SPOOLING
        SUN  DIVERT
        SPR  PASS_ON
_OWN    TEP  KIND
        ADA  OWN_KINDS
        TALLY
PASS_ON BRING_BACK , CALLERS_LA
        SET_LINK MONITOR
        SPR  7

; A program that is started again gets its old row.
NEW_CALLER LAP LATEST_CALL - 1
        TAS  ROW
_NEXT   EHA  ROW
        ADA  FIRST_CALL - LATEST_CALL
        TAS  _FIRST
        TEP  ROW
        UGL  ROWS_END
        SGN  _APPEND
        TEP  (ROW)
        UGL  =ENDED
        SUN  _NEXT
        TEP  (_FIRST)
        UGL  MONITOR
        SUN  _NEXT
        SPR  COUNT_CALL
_APPEND TEP  ROW
        SBA  LATEST_CALL + CALLERS
        SGN  COUNT_CALL
        TEP  MONITOR
        TAS  (_FIRST)
        EHA  ROWS_END
        SPR  COUNT_CALL
_FIRST  NOP

; AMOR ends the run with STP, so it must hand on the first code other than 0.
CALLER_ENDS TEP =ENDED
        TAS  (ROW)
        TEP  END_CODE
        SUN  WHOSE
        LAP  1
        UNT  PARAMETER_OF_CALL
        TAS  END_CODE
        SPR  WHOSE

; LA := a parameter of the call, as the ORG would take it. LA is its place, from 1; both are address words.
PARAMETER_OF_CALL NOP
        ADA  (MONITOR)
        TAS  _CELL
        TEP  (_CELL)
        UND  =SUBSTITUTED
        SGN  _VALUE
        TEP  (_CELL)
        TAS  _CELL
_VALUE  TEP  (_CELL)
        UND  =ADDRESS_BITS
        SPR  (PARAMETER_OF_CALL)
_CELL   NOP

CALLERS_LA .res 3
KIND     NOP
TALLIED  NOP
END_CODE NOP
ROW      NOP
ROWS_END NOP LATEST_CALL

ENDED = 1                           ; no address word
LATEST_CALL   .res CALLERS + 1
FIRST_CALL    .res CALLERS + 1
CALLS_MADE    .res CALLERS + 1
OWN_KINDS     .res KINDS
WATCHED_KINDS .res KINDS
