; AUBE puts the tape telemetry frame together. Each frame brings one group of 8 words, with their numbers.

GROUPS  = TAPE_WORDS / SUBFRAMES
JUMP    = 100                   ; the paper's 10 s
MISSING = 1 << 23               ; the paper's minus bit
DOUBTFUL = 64

; A tape buffer. While its first word is not 0, it is full and belongs to KORD.
TAPE_TIME = 1                   ; of its last frame
TAPE_DATA = 2

        .macro TAPE_BUFFER
        DZ   0, 0
        .repeat TAPE_WORDS
        DZ   MISSING
        .endr
        .endm

        .macro COUNT cell
        TEP  \cell
        ADD  =1
        TAS  \cell
        .endm

        .macro OTHER_BUFFER pointer
        LAP  TAPE1
        SUB  \pointer
        ADA  TAPE2
        TAS  \pointer
        .endm

AUBE    LAP  AUBE_NUMBER
        UNT  START_RECEIVER
_NEXT   LAP  END_CELL
        UNT  NEXT_FRAME
        SGN  _END
        UNT  TALLY
        UNT  READ_NUMBERS
        UNT  VOTE
        SAP  _KNOWN
        COUNT UNPLACED
        SPR  _NEXT

_KNOWN  TEP  LAST_GROUP         ; numbers that do not go up belong to the next tape frame, however soon
        SUB  GROUP
        SAP  _ANOTHER
        TEP  FRAME_TIME
        SUB  LAST_TIME
        SUB  =JUMP
        SAM  _SAME
_ANOTHER UNT RELEASE
_SAME   TEP  (FILLING)
        SGN  _FREE
        COUNT SUPPRESSED
        SPR  _NEXT
_FREE   UNT  PLACE
        TEP  GROUP
        SUB  =GROUPS-1
        SUN  _NEXT
        UNT  RELEASE
        SPR  _NEXT

_END    UNT  RELEASE
        EHA  AUBE_IS_DONE
        MA   WECK = KORD_NUMBER
        MA   ENDE

        .macro TALLY_IF bits, cell
        TEP  FRAME_STATUS
        UND  =\bits
        SGN  _NOT
        COUNT \cell
_NOT
        .endm

TALLY   NOP
        COUNT FRAMES
        TALLY_IF 31, BAD_SYNC_WORDS
        TALLY_IF 32, TOO_LONG
        TALLY_IF 64, TOO_SHORT
        SPR  (TALLY)

; CLAIMS := for each subframe the group that its number names, or -1 if that number cannot stand there.
READ_NUMBERS NOP
        .macro CLAIM subframe
        TEP  FRAME + 5 * \subframe + 2
        UND  =63
        TEP' FRAME + 5 * \subframe + 3
        VLL' 18
        VDL  6
        UGL  =\subframe
        UNT  GROUP_OF
        TAS. CLAIMS + \subframe
        .endm
        CLAIM 0
        CLAIM 1
        CLAIM 2
        CLAIM 3
        CLAIM 4
        CLAIM 5
        CLAIM 6
        CLAIM 7
        SPR  (READ_NUMBERS)

; LA := the group that begins with the word number in LA, or -1.
GROUP_OF NOP
        LAP' 0
        VDR  3
        SUN' _NONE
        SUB  =GROUPS
        SAP  _NONE
        ADD  =GROUPS
        SPR  (GROUP_OF)
_NONE   TEP  =-1
        SPR  (GROUP_OF)

; GROUP and LA := the group with the most claims; -1 if it has fewer than two, or another has as many.
VOTE    NOP
        TEP  =-1
        TAS  GROUP
        LAP  1
        TAS  _MOST
        LAP  CLAIMS
        TAS  _FIRST
_CANDIDATE TEP (_FIRST)
        SAM  _NEXT
        TEL  _VOTES
        TEP  _FIRST             ; counting from here on, only a group's first claim gets its full number
        TAS  _OTHER
_COMPARE TEP (_OTHER)
        SUB  (_FIRST)
        SUN  _DIFFERS
        EHA  _VOTES
_DIFFERS EHA _OTHER
        SBA  CLAIMS+SUBFRAMES
        SUN. _COMPARE
        TEP  _VOTES
        SUB  _MOST
        SAM  _NEXT
        TEP' =-1
        SGN  _LEADER
        TEP' (_FIRST)
_LEADER TAS' GROUP
        TEP  _VOTES
        TAS  _MOST
_NEXT   EHA  _FIRST
        SBA  CLAIMS+SUBFRAMES
        SUN  _CANDIDATE
        TEP  GROUP
        SPR  (VOTE)
_FIRST  NOP
_OTHER  NOP
_VOTES  NOP
_MOST   NOP

; Stores the frame's 8 words over their minus bits. One is doubtful if its own number or the frame's length is wrong.
PLACE   NOP
        TEP  FILLING
        ADA  TAPE_TIME
        TAS  _TO
        TEP  FRAME_TIME
        TAS  (_TO)
        TAS  LAST_TIME
        TEP  GROUP
        TAS  LAST_GROUP
        VLL  13
        ADD  FILLING
        ADA  TAPE_DATA
        TAS  _TO
        LAP  FRAME+4
        TAS  _FROM
        LAP  CLAIMS
        TAS  _CLAIM
_NEXT   TEP' (_FROM)
        UND' =63
        TEP  FRAME_STATUS
        UND  =WRONG_LENGTH
        SUN  _DOUBT
        TEP  (_CLAIM)
        SUB  GROUP
        SGN  _STORE
_DOUBT  ODR' =DOUBTFUL
_STORE  TAS' (_TO)
        EHA  _TO
        TEP  _FROM
        ADA  5
        TAS  _FROM
        EHA  _CLAIM
        SBA  CLAIMS+SUBFRAMES
        SUN. _NEXT
        SPR  (PLACE)
_FROM   NOP
_TO     NOP
_CLAIM  NOP

; Hands the buffer to KORD, unless it is empty.
RELEASE NOP
        TEP  LAST_GROUP
        SAM  (RELEASE)
        TEP  =-1
        TAS  LAST_GROUP
        TAS  (FILLING)
        OTHER_BUFFER FILLING
        MA   WECK = KORD_NUMBER
        SPR  (RELEASE)

GROUP   DZ   0
LAST_GROUP DZ -1                ; the last one in the buffer, or -1 while that is empty
LAST_TIME DZ 0
CLAIMS  .res SUBFRAMES
FILLING NOP  TAPE1
AUBE_IS_DONE NOP 0

FRAMES  DZ   0
BAD_SYNC_WORDS DZ 0
TOO_LONG DZ  0
TOO_SHORT DZ 0
UNPLACED DZ  0
SUPPRESSED DZ 0

TAPE1   TAPE_BUFFER
TAPE2   TAPE_BUFFER
