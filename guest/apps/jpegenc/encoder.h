#ifndef ENCODER_H
#define ENCODER_H

#include <stdio.h>

#include "../common/problem.h"
#include "writer.h"

// Scales Tables K.1 and K.2 of ITU-T T.81. A quality of 50 keeps them, and 100 makes each step 1.
void choose_steps(Format* format, int quality);

// `input` is at the first pixel.
Problem encode_picture(FILE* input, const Format* format, Writer* writer);

#endif
