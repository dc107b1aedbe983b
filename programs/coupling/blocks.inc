; Moves the control word, the answer words and the data, and repeats a block that fails.
NUMBER_CELL = 16372
STATUS_CELL = 16352 + CHANNEL
ADMITTED = 16
ERRORS  = 15
TRIES   = 4                     ; partner.pal counts the same
LONG_PART = 128                 ; Rongen's two lengths of a sub-block, in a PDP-8's words
SHORT_PART = 64

; Makes partner LA the one that is served. LA := its bit.
TURN_TO NOP
        TAS  PARTNER
        TAS  NUMBER_CELL
        VLL  10
        TAS  _PLACES
        ADA  JOBS - 1
        TAS  PARTNERS_JOB
        TEP  =1
        VLL  (_PLACES)
        VLR  1
        TAS  PARTNERS_BIT
        SPR  (TURN_TO)
_PLACES DZ   0

; The same for the worker's result. LA := its verdict.
TURN_TO_RIPE NOP
        TEP  RIPE
        UNT  TURN_TO
        TEP  (PARTNERS_JOB)
        TAS  ORDER
        TEP  RIPE_VERDICT
        SPR  (TURN_TO_RIPE)

READ_ORDER NOP
        LAP  ORDER
        TAS  FIRST
        TEP  =1
        TAS  WORDS
        TAS  IS_INPUT
        UNT  BLOCK
        SPR  (READ_ORDER)

; Sends the verdict LA, and the length of the sub-blocks that follow.
ANSWER  NOP
        UNT  PREPARE_ANSWER
        UNT  BLOCK
        SPR  (ANSWER)

PREPARE_ANSWER NOP
        TAS  VERDICT
        TEP' =SHORT_PART
        SPA  _CHOSEN
        TEP  HAS_FAILED
        UND  PARTNERS_BIT
        SUN  _CHOSEN
        TEP' =LONG_PART
_CHOSEN TEP  VERDICT
        VLL  12
        TAS  _WORD
        TAS' PART
        ODR' _WORD
        TAS' _WORD
        LAP  _WORD
        TAS  FIRST
        TEP  =1
        TAS  WORDS
        TEL  IS_INPUT
        SPR  (PREPARE_ANSWER)
_WORD   DZ   0

; Each of these two takes the buffer's address word in LA.
RECEIVE NOP
        TAS  FIRST
        EHA  IS_INPUT
        UNT  MOVE_DATA
        SPR  (RECEIVE)

RETURN_DATA NOP
        TAS  FIRST
        TEP  VERDICT
        SUN  (RETURN_DATA)
        TEP  ORDER
        UND  =GIVE_BACK
        SGN  (RETURN_DATA)
        UNT  MOVE_DATA
        SPR  (RETURN_DATA)

MOVE_DATA NOP
        TEP  PART
        VLR  1
        TAS  WORDS
        TEP  ORDER
        UND  =HALF
_NEXT   TAS  _LEFT
        SUB  WORDS
        SAP  _MOVE
        TEP  _LEFT
        TAS  WORDS
_MOVE   UNT  BLOCK
        TEP  WORDS
        VLL  10
        ADD  FIRST
        TAS  FIRST
        TEP  _LEFT
        SUB  WORDS
        SUN  _NEXT
        SPR  (MOVE_DATA)
_LEFT   DZ   0

; Moves WORDS words at FIRST, or ends at LOCK_OUT. A note's detail is the words that had come through, and the errors.
BLOCK   NOP
        LAP  TRIES
        TAS  _TRIES
        TEL  IS_BEGUN
        SUN  _ENDED
_TRY    UNT  BEGIN_BLOCK
        MA   P3WA = CHANNEL
        TAS  STATUS
_ENDED  TEP  STATUS
        UND  =ERRORS
        SGN  (BLOCK)
        TEP' STATUS_CELL
        VLL' 10
        SUB' FIRST
        TAS' _DETAIL
        ODR  _DETAIL
        TEP' HAS_FAILED
        ODR' PARTNERS_BIT
        TAS' HAS_FAILED
        ENA' _TRIES
        SGN' LOCK_OUT
        POST SAY_REPEATED
        SPR  _TRY
_TRIES  DZ   0
_DETAIL DZ   0

; The paper's groups of commands, EINGABE and AUSGABE.
BEGIN_BLOCK NOP
        TEP  WORDS
        VLL  12                 ; as an address word of Teilworte
        TAS  _LENGTH
        TEP  IS_INPUT
        SGN  _OUTPUT
        EA4  CH[CHANNEL]
        SPR  _SUPPLY
_OUTPUT EA5  CH[CHANNEL]
_SUPPLY EV0  (FIRST)
        EV1  (_LENGTH)
        SPR  (BEGIN_BLOCK)
_LENGTH DZ   0

PARTNER DZ   0
PARTNERS_BIT DZ 0
PARTNERS_JOB NOP 0
ORDER   DZ   0
VERDICT DZ   0
PART    DZ   0
FIRST   NOP  0
WORDS   DZ   0
STATUS  DZ   0
IS_INPUT DZ  0
IS_BEGUN DZ  0                  ; by the worker; STATUS already says how it ended
HAS_FAILED DZ 0                 ; a bit for each partner that has needed a repetition
