; Admits a request, moves one block, and keeps what the coupling says.
        .macro ONE_BLOCK command, first, words
        EA6  CH[9]
        MA   P3WA = 9
        TAS  ADMISSION
        \command CH[9]
        EV0  \first
        EV1  4 * \words
        MA   P3WA = 9
        TAS  STATUS
        TEP  16352 + 9
        UND  =16383
        TAS  REST
        MA   WART = 0, 1        ; for the PDP-8 to type
        MA   ENDE
ADMISSION DZ 0
STATUS  DZ   0
REST    DZ   0
DATA    .res 8
        .endm
