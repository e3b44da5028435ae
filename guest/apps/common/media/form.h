// The media kernels come in plain C and in a form for each extension of the superscalar host. All
// forms give the same bits. On another compiler, -D__PELSIM_VIS__ or the like chooses one.
#ifndef MEDIA_FORM_H
#define MEDIA_FORM_H

// For programs that have other kernels on a TriMedia.
#if defined(__PELSIM_RV32__) || defined(__PELSIM_VIS__) || defined(__PELSIM_CSI__)
#define WITH_MEDIA_KERNELS
#endif

#ifndef MEDIA_KERNEL
#define MEDIA_KERNEL static __attribute__((noinline, unused))
#endif

#endif
