; BEDI reads the parameter cards, has the link tested, starts the other programs and ends.

BEDI    NOW
        TAS  POWER_ON
        MA   STRT = ALBE_NUMBER, ALBE
        UNT  READ_CARDS
        EHA  CARDS_ARE_READ
        UNT  TEST_LINK
_WAIT   TEP  END_CELL
        SUN  LAST_WORD
        TEP  HAS_BEGUN
        SUN  _START
        MA   RUHE
        SPR  _WAIT
_START  MA   STRT = AUBE_NUMBER, AUBE
        MA   STRT = KORD_NUMBER, KORD
        MA   STRT = WATCH_NUMBER, WATCH
        MA   ENDE

; Ends the run for the reason at the address word in CARD_RULE.
BAD_CARD OUT_TEXT "CARD "
        TEP  CARD_NUMBER
        OUT_INT 0
        OUT_TEXT ": "
        OUT_STRING (CARD_RULE)
REFUSE  OUT_TYPE
        EHA  ALL_IS_SAID
        MA   ENDE = 1

; Names what is wrong with the card if one of the next steps fails.
        .macro RULE text
        LAP  _TEXT
        TAS  CARD_RULE
        SPR  _ON
_TEXT   .text \text
_ON
        .endm

        .macro INTEGER least, most
        IN_INT BAD_CARD
        SUB  =\least
        SAM  BAD_CARD
        SUB  =\most - \least + 1
        SAP  BAD_CARD
        ADD  =\most + 1
        .endm

        .macro ON_CARD word, label
        TEP  IN_BUFFER
        UGL  =\word
        SGN  \label
        .endm

READ_CARDS NOP
NEXT_CARD TEP CARD_NUMBER
        ADD  =1
        TAS  CARD_NUMBER
        IN_CARD _NO_CARD
_READ   IN_CHAR NEXT_CARD
        SUB  ="*"
        SGN  NEXT_CARD
        TEP  =4
        TAS  IN_POSITION
        ON_CARD "PASS", PASS_CARD
        ON_CARD "SYNC", SYNC_CARD
        ON_CARD "TEST", TEST_CARD
        ON_CARD "WORD", WORD_CARD
        RULE "IT MUST BEGIN WITH PASS, SYNC, TEST, WORD OR *"
        SPR  BAD_CARD
_NO_CARD SUB' =IN_DATA_ERROR    ; a `?` does no harm in a name or a remark, and is refused elsewhere
        SGN' _READ
        TEP  CONTACT_END
        SUN  (READ_CARDS)
        OUT_TEXT "THE PASS CARD IS MISSING"
        SPR  REFUSE

CARD_DONE IN_CHAR NEXT_CARD
        SPR  BAD_CARD

PASS_CARD RULE "PASS TAKES A BEGIN AND A LATER END, IN SECONDS UP TO 6000"
        INTEGER 0, 6000
        MLT  =10
        TAS' CONTACT_BEGIN
        INTEGER 0, 6000
        MLT  =10
        TAS' CONTACT_END
        TEP  CONTACT_BEGIN
        SUB  CONTACT_END
        SAP  BAD_CARD
        SPR  CARD_DONE

SYNC_CARD RULE "SYNC TAKES 8 OCTAL DIGITS, AND 0 TO 7 BITS THAT MAY BE WRONG"
        LAP  8
        TAS  _LEFT
_DIGIT  IN_CHAR BAD_CARD
        UGL  ="0"
        SUB  =8
        SAP  BAD_CARD
        VLL  21
        VLR  21
        TAS  _LOW
        TEP  SYNC_WORD
        VLL  3
        ODR  _LOW
        TAS  SYNC_WORD
        ENA  _LEFT
        SUN  _DIGIT
        TW_GET IN_BUFFER, IN_POSITION
        SUN  BAD_CARD           ; no blank follows, so some digit is not the sync word's
        INTEGER 0, 7
        VLL  10
        TAS  TOLERANCE
        SPR  CARD_DONE
_LEFT   NOP
_LOW    DZ   0

TEST_CARD RULE "TEST TAKES 0 TO 8000 FRAMES"
        INTEGER 0, 8000
        TAS  TEST_FRAMES
        SPR  CARD_DONE

WORD_CARD RULE "THE PAGE HOLDS ONLY 14 WORDS"
        TEP  ENTRIES
        SUB  =MOST_ENTRIES
        SAP  BAD_CARD
        RULE "A WORD'S NUMBER GOES FROM 0 TO 159"
        INTEGER 0, TAPE_WORDS-1
        TAS  ENTRY_NUMBER
        RULE "WORD TAKES 4 VALUES BETWEEN -10000 AND 10000: AT 0, AT 63, LOW, HIGH"
        UNT  HUNDREDTHS
        TAS  ENTRY_AT_0
        UNT  HUNDREDTHS
        TAS  ENTRY_AT_63
        UNT  HUNDREDTHS
        TAS  ENTRY_LOW
        UNT  HUNDREDTHS
        TAS  ENTRY_HIGH
        RULE "THE LOW LIMIT IS ABOVE THE HIGH ONE"
        TEP  ENTRY_HIGH
        SUB  ENTRY_LOW
        SAM  BAD_CARD
        RULE "A NAME OF 1 TO 16 CHARACTERS, WITHOUT §, MUST FOLLOW"
        UNT  READ_NAME
        LAP  ENTRY
        TEP' _FREE
        UNT  MOVE_ENTRY
        TEP  _FREE
        ADA  ENTRY_SIZE
        TAS  _FREE
        TEP  ENTRIES
        ADD  =1
        TAS  ENTRIES
        SPR  CARD_DONE
_FREE   NOP  TABLE

READ_NAME NOP
        IN_CHAR BAD_CARD
        TEP  IN_POSITION
        SUB  =1
        TAS  IN_POSITION
        TEL  _INDEX
_NEXT   TEP  IN_POSITION
        SUB  IN_LENGTH
        SAP  _PAD
        TW_GET IN_BUFFER, IN_POSITION
        TEP' IN_POSITION
        ADD' =1
        TAS' IN_POSITION
        UGL  ="§"               ; the display would take it for a command
        SGN  BAD_CARD
        UGL  ="§"
_PAD    TW_PUT ENTRY_NAME, _INDEX
        TEP  _INDEX
        ADD  =1
        TAS  _INDEX
        SUB  =NAME_LENGTH
        SUN  _NEXT
        SPR  (READ_NAME)
_INDEX  DZ   0

; LA := the card's next number, in hundredths.
HUNDREDTHS NOP
        SUL  _CLEARED
_CLEARED IN_FLOAT BAD_CARD
        GMN  HUNDRED
        FLT_ROUND
        SUL  BAD_CARD
        SUB  =1000000
        SAP  BAD_CARD
        ADD  =1999999
        SAM  BAD_CARD
        SUB  =999999
        SPR  (HUNDREDTHS)

HUNDRED GK   100
CARD_NUMBER DZ 0
CARD_RULE NOP
