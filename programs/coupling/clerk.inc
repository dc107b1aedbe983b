; The clerk prints the log and types the alarms, so that no partner waits for paper. It alone uses the library.
NOTES   = 64
NOTE_WORDS = 4

; Queues the message at the address word RA, with the detail LA, for the partner that is served.
POST_NOTE NOP
        TAS' _MESSAGE
        TAS  _DETAIL
_ROOM   TEP  NOTES_WAITING
        SBA  NOTES
        SUN  _PUT
        MA   WART = 0, 100
        SPR  _ROOM
_PUT    TEP  _MESSAGE
        TAS  (_PLACE)
        EHA  _PLACE
        TEP  PARTNER
        TAS  (_PLACE)
        EHA  _PLACE
        TEP  ORDER
        TAS  (_PLACE)
        EHA  _PLACE
        TEP  _DETAIL
        TAS  (_PLACE)
        EHA  _PLACE
        SBA  RING_END
        SUN  _WAKE
        LAP  RING
        TAS  _PLACE
_WAKE   EHA  NOTES_WAITING
        MA   WECK = CLERK_NUMBER
        SPR  (POST_NOTE)
_MESSAGE DZ  0
_DETAIL DZ   0
_PLACE  NOP  RING

        .macro TAKE cell
        TEP  (NEXT_NOTE)
        TAS  \cell
        EHA  NEXT_NOTE
        .endm

CLERK   TEP  NOTES_WAITING
        SUN  _TAKE
        TEP  IS_OVER
        SUN  _END
        MA   RUHE
        SPR  CLERK
_END    MA   ENDE
_TAKE   TAKE NOTE_MESSAGE
        TAKE NOTE_PARTNER
        TAKE NOTE_ORDER
        TAKE NOTE_DETAIL
        SBA  RING_END
        SUN  _SAY
        LAP  RING
        TAS  NEXT_NOTE
_SAY    ENA  NOTES_WAITING
        SPR  (NOTE_MESSAGE)

        .macro WHEN cell, bit, text
        TEP  \cell
        UND  =\bit
        SGN  _NOT
        OUT_TEXT \text
_NOT    .endm

        .macro IF_VERDICT verdict, text
        TEP  NOTE_DETAIL
        SUB  =\verdict
        SUN  _NOT
        OUT_TEXT \text
_NOT    .endm

SAY_SERVED
        UNT  PUT_ORDER
        IF_VERDICT 0, "DONE"
        IF_VERDICT NO_FILE, "NO SUCH FILE"
        IF_VERDICT IN_USE, "A LONG ORDER IS IN THE WAY"
        IF_VERDICT TOO_SHORT, "THE FILE IS SHORTER"
        IF_VERDICT BAD_ORDER, "WISH, FILE NAME OR LENGTH NOT ALLOWED"
        IF_VERDICT NO_PROGRAM, "NO SUCH PROGRAM"
        IF_VERDICT DISK_FAULT, "THE PACK IS MISSING, PROTECTED OR FULL"
        SPR  LOG

SAY_DEFERRED
        UNT  PUT_ORDER
        OUT_TEXT "DEFERRED"
        SPR  LOG

SAY_SIGNED_OFF
        UNT  PUT_PARTNER
        OUT_TEXT "SIGNS OFF"
        SPR  LOG

SAY_REPEATED
        UNT  PUT_ERROR
        OUT_TEXT "REPEATED"
LOG     OUT_PRINT
        SPR  CLERK

SAY_LOCKED
        UNT  PUT_ERROR
        OUT_TEXT "LOCKED OUT"
        OUT_TYPE
        SPR  CLERK

SAY_SILENCE
        OUT_TEXT "NO REQUEST FOR "
        TEP  =SILENCE
        OUT_INT 0
        OUT_TEXT " SECONDS"
        OUT_TYPE
        SPR  CLERK

PUT_PARTNER NOP
        OUT_TEXT "305: PDP "
        TEP  NOTE_PARTNER
        OUT_INT 0
        OUT_TEXT " "
        SPR  (PUT_PARTNER)

PUT_ERROR NOP
        UNT  PUT_PARTNER
        WHEN NOTE_DETAIL, 8, "TIME ERROR"
        WHEN NOTE_DETAIL, 4, "PARITY ERROR"
        WHEN NOTE_DETAIL, 2, "PROTECTED CELL"
        WHEN NOTE_DETAIL, 1, "LENGTH ERROR"
        OUT_TEXT " AFTER "
        TEP  NOTE_DETAIL
        VLR  10
        OUT_INT 0
        OUT_TEXT " WORDS: "
        SPR  (PUT_ERROR)

PUT_ORDER NOP
        UNT  PUT_PARTNER
        OUT_TEXT "FILE "
        TEP  NOTE_ORDER
        VLR  FILE_SHIFT
        UND  =15
        OUT_INT 0
        OUT_TEXT ", "
        TEP  NOTE_ORDER
        UND  =HALF
        OUT_INT 0
        OUT_TEXT " WORDS"
        WHEN NOTE_ORDER, SEND, ", SEND"
        TEP  NOTE_ORDER
        UND  =PROCESS
        SGN  _BACK
        OUT_TEXT ", PROGRAM "
        TEP  NOTE_ORDER
        VLR  PROGRAM_SHIFT
        UND  =15
        OUT_INT 0
        WHEN NOTE_ORDER, LONG, " LONG"
_BACK   WHEN NOTE_ORDER, GIVE_BACK, ", GIVE BACK"
        OUT_TEXT ": "
        SPR  (PUT_ORDER)

NOTE_MESSAGE NOP 0
NOTE_PARTNER DZ 0
NOTE_ORDER DZ 0
NOTE_DETAIL DZ 0
NOTES_WAITING NOP 0
NEXT_NOTE NOP RING
RING    .res NOTES * NOTE_WORDS
RING_END
