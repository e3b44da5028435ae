// Interrupts and exceptions on the superscalar host. See docs/superscalar.md.

#ifndef PELSIM_SUPERSCALAR_TRAPS_H
#define PELSIM_SUPERSCALAR_TRAPS_H

#include "generated/traps.h"

// Starts the definition of the program's one handler.
#define RV_TRAP_HANDLER __attribute__((export_name("superscalar_trap"))) void superscalar_trap(void)

#define rv_read(number) rv_csrrs(number, 0)
#define rv_write(number, value) ((void)rv_csrrw(number, value))
#define rv_allow_interrupts() ((void)rv_csrrs(RV_MSTATUS, 8))

#endif
