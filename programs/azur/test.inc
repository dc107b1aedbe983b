; TEST has two parts. The first runs under BEDI's number, and counts the wrong bits in the ground station's test
; frames. The second watches the synchroniser during the contact.

TEST_LINK NOP
        TEP  TEST_FRAMES
        SGN  (TEST_LINK)
        EA3  CH[SYNCHRONISER]
        EV0  1
        LAP  BEDI_NUMBER
        UNT  START_RECEIVER
_NEXT   LAP  HAS_BEGUN          ; with a dead link, the test ends when the contact begins
        UNT  NEXT_FRAME
        SGN  _OVER
        COUNT TESTED
        UNT  COMPARE_FRAME
        SGN  _GOOD
        ADD  WRONG_BITS
        TAS  WRONG_BITS
        OUT_TEXT "TEST FRAME"
        TEP  TESTED
        OUT_INT 5
        OUT_TEXT "   WRONG BITS SO FAR"
        TEP  WRONG_BITS
        OUT_INT 6
        OUT_PRINT
_GOOD   TEP  TESTED
        SUB  TEST_FRAMES
        SUN  _NEXT

_OVER   EA7  CH[SYNCHRONISER]
        EA3  CH[SYNCHRONISER]
        EV0  0
        OUT_TEXT "LINK: "
        TEP  TESTED
        OUT_INT 0
        OUT_TEXT " OF "
        TEP  TEST_FRAMES
        OUT_INT 0
        OUT_TEXT " FRAMES, WRONG BITS: "
        TEP  WRONG_BITS
        OUT_INT 0
        OUT_TYPE
        SPR  (TEST_LINK)

; LA := the number of bits in which FRAME differs from the test frame.
COMPARE_FRAME NOP
        TEL  _WRONG
        TEL  _PATTERN
        LAP  FRAME
        TAS  _CELL
        TEP  SYNC_WORD
_WORD   UGL  (_CELL)
_BIT    SGN  _NEXT
        SAP  _SHIFT
        TEP' _WRONG
        ADD' =1
        TAS' _WRONG
_SHIFT  VLL  1
        SPR. _BIT
_NEXT   TEP  _PATTERN           ; each Teilwort of word n is n
        ADD  =0o01010101
        TAS  _PATTERN
        EHA' _CELL
        SBA' FRAME+FRAME_WORDS
        SUN' _WORD
        TEP  _WRONG
        SPR  (COMPARE_FRAME)
_CELL   NOP
_PATTERN DZ  0
_WRONG  DZ   0

TESTED  DZ   0
WRONG_BITS DZ 0

SILENCE = 8                     ; a synchroniser that gets no bits stays locked, but its alarms stop

; It writes its lines without the library, which is KORD's by now.
WATCH   MA   TAKT = 0, 100
        NOW
        TAS  _TIME
        TEP  END_CELL
        SUN  _END
        EA2  CH[SYNCHRONISER]
        EV0  _STATUS
        LAP' _LOST
        TEP  _STATUS
        UND  =LOCKED
        SGN  _KNOWN
        TEP  _TIME
        SUB  ALARM_TIME
        SUB  =SILENCE
        SAP  _KNOWN
        LAP' _GAINED
_KNOWN  TEP  _LINE
        TAS' _LINE
        SUB  _LINE
        SGN  WATCH
        TEP  _TIME
        UNT  STAMP
_PRINT  MA   SDAU = (_LINE)
        MA   EXWA = _PRINT
        SPR  WATCH
_END    MA   ENDE
_TIME   DZ   0
_STATUS DZ   0
_LINE   NOP  _LOST
_LOST   .text "00:00:00  SYNC LOST"
_GAINED .text "00:00:00  SYNC GAINED"
