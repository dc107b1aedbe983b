; The files and the processing programs. A word holds two channels of 12 bits, the lower channel on the left.
; Subroutines are not re-entrant, so the control program and the worker each get a DESK of their own.
PROGRAMS = 3
PASSES  = 16                    ; of program 3

; LA := the verdict for the disk's status LA.
DISK_VERDICT NOP
        SGN  (DISK_VERDICT)
        SUB  =4
        SGN  _NO_FILE
        TEP  =DISK_FAULT
        SPR  (DISK_VERDICT)
_NO_FILE
        TEP  =NO_FILE
        SPR  (DISK_VERDICT)

        .macro DESK who, buffer
; Takes the order LA apart.
OPEN_\who NOP
        TAS  _ORDER
        UND  =HALF
        TAS  WORDS_\who
        VLL  10
        ADA  \buffer - 1
        TAS  LAST_\who
        TEP  _ORDER
        VLR  PROGRAM_SHIFT
        UND  =15
        TAS  PROGRAM_\who
        TEP  _ORDER
        VLR  FILE_SHIFT
        UND  =15
        SUB  =10
        SAM  _UNITS
        ADD  ="10" - "00" - 10
_UNITS  ADD  ="PD00" + 10
        TAS  NAME_\who
        SPR  (OPEN_\who)
_ORDER  DZ   0

; The next five leave a verdict in LA. This one leaves the file's length in RA.
FIND_\who NOP
_FIND   MA   PSOE = NAME_\who
        MA   EXWA = _FIND
        UNT  DISK_VERDICT
        SPR  (FIND_\who)

LOAD_\who NOP
_LOAD   MA   PSLE = NAME_\who, =0, \buffer, (LAST_\who)
        MA   EXWA = _LOAD
        UNT  DISK_VERDICT
        SPR  (LOAD_\who)

STORE_\who NOP
_STORE  MA   PSSC = NAME_\who, =0, \buffer, (LAST_\who)
        MA   EXWA = _STORE
        UNT  DISK_VERDICT
        SPR  (STORE_\who)

; The buffer becomes the whole file. Only a longer one has to be deleted first.
FILE_\who NOP
        UNT  FIND_\who
        SUN  _CREATE
        SUB' WORDS_\who
        SUB' =1
        SAM' _WRITE
_DELETE MA   PSLO = NAME_\who
        MA   EXWA = _DELETE
_CREATE MA   PSER = NAME_\who, =0
        MA   EXWA = _CREATE
        UNT  DISK_VERDICT
        SUN  (FILE_\who)
_WRITE  UNT  STORE_\who
        SPR  (FILE_\who)

; Processes the file where it lies.
REWORK_\who NOP
        UNT  LOAD_\who
        SUN  (REWORK_\who)
        UNT  PROCESS_\who
        UNT  STORE_\who
        SPR  (REWORK_\who)

PROCESS_\who NOP
        TEP  PROGRAM_\who
        VLL  10
        ADA  _TABLE - 1
        TAS  _ENTRY
        TEP  (_ENTRY)
        TAS  _ENTRY
        UNT  (_ENTRY)
        SPR  (PROCESS_\who)
_ENTRY  DZ   0
_TABLE  NOP  SMOOTH_\who
        NOP  SUM_\who
        NOP  BLUR_\who

; Program 1: each channel becomes (left + 2 * itself + right) / 4, rounded. The ends are their own neighbours.
SMOOTH_\who NOP
        LAP  \buffer
        TAS  _AHEAD
        TEP  \buffer
        VLR  12
        TAS  _LEFT
_PAIR   TEP  (_AHEAD)
        VLR  12
        TAS  _A
        TEP  (_AHEAD)
        UND  =HALF
        TAS  _B
        TEP' _B
        TEP  _AHEAD
        TAS  _HERE
        SUB  LAST_\who
        SGN  _WEIGH
        EHA  _AHEAD
        TEP' (_AHEAD)
        VLR' 12
_WEIGH  ADD' _A
        ADD' _B
        ADD' _B
        ADD' =2
        VLR' 2
        TAS' (_HERE)
        TEP  _LEFT
        ADD  _A
        ADD  _A
        ADD  _B
        ADD  =2
        VLR  2
        VLL  12
        ODR  (_HERE)
        TAS  (_HERE)
        TEP  _B
        TAS  _LEFT
        TEP  _HERE
        SUB  LAST_\who
        SUN. _PAIR
        SPR  (SMOOTH_\who)
_HERE   DZ   0
_AHEAD  DZ   0
_LEFT   DZ   0
_A      DZ   0
_B      DZ   0

; Program 2: each channel becomes the sum up to it, modulo 4096.
SUM_\who NOP
        LAP  \buffer - 1
        TAS  _PLACE
        TEL  _TOTAL
_ADD    EHA  _PLACE
        TEP  (_PLACE)
        VLR  12
        ADD  _TOTAL
        TAS  _TOTAL
        ADD  (_PLACE)
        UND  =HALF
        TEP' _TOTAL
        TAS  _TOTAL
        VLL' 12
        ODR' _TOTAL
        TAS' (_PLACE)
        TEP  _PLACE
        SUB  LAST_\who
        SUN. _ADD
        SPR  (SUM_\who)
_PLACE  DZ   0
_TOTAL  DZ   0

; Program 3 smooths again and again.
BLUR_\who NOP
        LAP  PASSES
        TAS  _PASSES
_PASS   UNT  SMOOTH_\who
        ENA  _PASSES
        SUN  _PASS
        SPR  (BLUR_\who)
_PASSES DZ   0

NAME_\who DZ 0
PROGRAM_\who DZ 0
WORDS_\who DZ 0
LAST_\who NOP 0
        .endm
