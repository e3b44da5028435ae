(* Adds up four words, and exits with the sum, 10. *)
        .global main
main:   uimm(words) -> r10, iimm(0) -> r5, iimm(4) -> r11;
loop:   igtri(1) r11 -> r12, isubi(1) r11 -> r11, iaddi(4) r10 -> r10, nop, ld32 r10 -> r13;
        nop, IF r12 jmpi(loop);
        nop;
        nop;
        iadd r5 r13 -> r5;      (* The load lands four instructions after it issued. *)
        nop;
        nop;                    (* The last of the jump's five delay instructions. *)
        nop, ijmpt r1 r2;
        nop; nop; nop; nop; nop;

        .data
words:  .word 1, 2, 3, 4
