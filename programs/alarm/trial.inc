; A trial of the background program: it puts every register into a known state, lets time pass for the alarms, and
; jumps to BROKEN unless it finds that state again.

; Brings an accumulator to a value, a bit 0 and a flag. Where bit 0 is not the value's sign, a real overflow does it.
        .macro SET acc, value, bit0, flag
        .if \bit0 == [\value < 0]
        LAP\acc 1
        VAL\acc 23
        TEP\acc =\value
        .else
_HALF   = [\value + [1 - 2 * \bit0] * 0x1000000] / 2
        TEP\acc =_HALF
        ADD\acc =_HALF
        .endif
        .if \flag == 0
        SUL\acc *+1
        .endif
        .endm

        .macro VERIFY acc, value, bit0, flag
        .if \bit0
        SAP\acc BROKEN
        .else
        SAM\acc BROKEN
        .endif
        .if \flag
        SKU\acc BROKEN
        .else
        SUL\acc BROKEN
        .endif
        UGL\acc =\value
        SUN\acc BROKEN
        .endm

; The values are even. Input 1 of the P1K on that channel gives the channel's number.
        .macro TRIAL la, la_bit0, la_flag, ra, ra_bit0, ra_flag, er, channel
        SET  , \la, \la_bit0, \la_flag
        SET  ', \ra, \ra_bit0, \ra_flag
        TEX  =@\er
        EA0  CH[\channel] + 1
        .repeat 60
        NOP
        .endr
        EV0  SEEN               ; goes to whichever element is selected now
        VERIFY , \la, \la_bit0, \la_flag
        VERIFY ', \ra, \ra_bit0, \ra_flag
        TEL  SEEN
        UGL  =\channel
        SUN  BROKEN
        TAX  SEEN
        TEL  SEEN
        UGL  =@\er
        SUN. BROKEN
        .endm
