; What all five programs share. The ORG switches only at a call or a `.`, and the subroutines here have
; neither, so any program may use them.

ALBE_NUMBER = 3
AUBE_NUMBER = 9
KORD_NUMBER = 10
WATCH_NUMBER = 22
BEDI_NUMBER = 2

P1K     = 9
P3      = 10
SYNCHRONISER = 11
DISPLAY = 12

FRAME_WORDS = 40
SUBFRAMES = 8
TAPE_WORDS = 160
DAY     = 864000                ; all times are in tenths of a second

WRONG_LENGTH = 32 + 64          ; in the synchroniser's status: too long, too short
LOCKED  = 128

KEY_HOUSEKEEPING = 1
KEY_TAPE_FRAME = 2
KEY_PRINT = 4

; From the cards: BEDI's resident part.
CONTACT_BEGIN DZ 0
CONTACT_END DZ 0
SYNC_WORD OZ 01206337
TOLERANCE NOP 0
TEST_FRAMES DZ 0
MOST_ENTRIES = 14
ENTRIES DZ   0

; One housekeeping word, as it is kept in TABLE. Values are in hundredths.
ENTRY
ENTRY_NUMBER DZ 0
ENTRY_AT_0 DZ 0
ENTRY_AT_63 DZ 0
ENTRY_LOW DZ 0
ENTRY_HIGH DZ 0
ENTRY_STATE NOP WITHIN          ; the text of its last check
NAME_LENGTH = 16
ENTRY_NAME .res NAME_LENGTH / 4
        .text ""
ENTRY_SIZE = * - ENTRY
TABLE   .res MOST_ENTRIES * ENTRY_SIZE

; From ALBE.
END_CELL DZ  0                  ; not 0: every program is to end
HAS_BEGUN NOP 0
ALARM_TIME DZ -DAY              ; of the latest frame alarm
ALARMS  NOP  0                  ; frame alarms that the receiver has not yet taken
PAGE_KEY DZ  KEY_HOUSEKEEPING
PRINT_KEY DZ 0

; For ALBE, which takes the alarms from the first card to the last line.
CARDS_ARE_READ NOP 0
ALL_IS_SAID NOP 0

POWER_ON DZ  0                  ; the time of day from which all others count

; Copies an entry from the address word in LA to that in RA.
MOVE_ENTRY NOP
        TAS  _FROM
        TAS' _TO
        LAP  ENTRY_SIZE
        TAS  _LEFT
_NEXT   TEP  (_FROM)
        TAS  (_TO)
        EHA  _FROM
        EHA  _TO
        ENA  _LEFT
        SUN  _NEXT
        SPR  (MOVE_ENTRY)
_FROM   NOP
_TO     NOP
_LEFT   NOP

; LA := the time since POWER_ON.
        .macro NOW
        MA   ZEIT
        UNT  ELAPSED
        .endm

        .macro TIME_FIELD shift, radix
        TEP  _SUM
        MLT  =\radix
        TAS' _SUM
        TEP  _WORD
        VLR  \shift
        UND  =63
        ADD  _SUM
        TAS  _SUM
        .endm

ELAPSED NOP
        TAS  _WORD
        VLR  18
        TAS  _SUM
        TIME_FIELD 12, 60
        TIME_FIELD 6, 60
        TIME_FIELD 0, 10
        SUB  POWER_ON
        SAP  (ELAPSED)
        ADD  =DAY               ; midnight has passed
        SPR  (ELAPSED)
_WORD   DZ   0
_SUM    DZ   0

; Writes the time in LA as the time of day, into the two words at the address word in RA.
STAMP   NOP
        ADD  POWER_ON
        SUB  =DAY
        SAP  _WRITE
        ADD  =DAY
_WRITE  UNT  CLOCK_TEXT
        SPR  (STAMP)

        .macro CLOCK_DIGIT unit, shift
        TEP' _REST
        LAP  0
        DIV  =\unit
        TAS  _REST
        VLL' \shift
        ADD' (_TO)
        TAS' (_TO)
        .endm

; The same for a span of time: HH:MM:SS.
CLOCK_TEXT NOP
        TAS  _REST
        TAS' _TO
        TEP  ="00:0"
        TAS  (_TO)
        CLOCK_DIGIT 360000, 18
        CLOCK_DIGIT 36000, 12
        CLOCK_DIGIT 6000, 0
        EHA  _TO
        TEP  ="0:00"
        TAS  (_TO)
        CLOCK_DIGIT 600, 18
        CLOCK_DIGIT 100, 6
        CLOCK_DIGIT 10, 0
        SPR  (CLOCK_TEXT)
_REST   DZ   0
_TO     NOP
