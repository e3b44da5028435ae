// Reads the header of a binary PPM picture with 8 bits a sample.
#ifndef PPM_H
#define PPM_H

#include <stdio.h>

#include "problem.h"

enum { PPM_MAX_DIMENSION = 65535 };

// It leaves the file at the first pixel.
Problem ppm_read_header(FILE* file, int* width, int* height);

#endif
