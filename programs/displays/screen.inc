; Sends the library's line to the 8150 on channel SCREEN, without waiting for its 240 characters a second.
SCREEN  = 13

        .macro SHOW text
        OUT_TEXT \text
        UNT  SEND
        .endm

        .macro IF_SCREEN_BUSY label
        EPR  CH[SCREEN]
        SPR  \label
        .endm

        SPR  SCREEN_END

; The line is copied, so the next may be begun at once.
SEND    NOP
        MA   EXWA = SENDING
        OUT_CLOSE
        LAP  OUT_BUFFER
        TAS  _FROM
        LAP  SENT
        TAS  _TO
_COPY   TEP  (_FROM)
        TAS  (_TO)
        EHA  _FROM
        EHA  _TO
        SBA  SCREEN_END
        SUN. _COPY
        SPR  SENDING
_FROM   NOP
_TO     NOP
SENDING MA   BSAU = SCREEN, SENT
        SPR  (SEND)
SENT    .res OUT_COLUMNS / 4 + 1
SCREEN_END
