#include "ppm.h"

#include <ctype.h>

// A comment counts as the end of its line.
static int next_character(FILE* file) {
  int character = getc(file);
  if (character != '#') return character;
  while (character != '\n' && character != '\r' && character != EOF) character = getc(file);
  return character;
}

// Reads one space after the number too. Gives -1 if there is no number.
static int read_number(FILE* file) {
  int character = next_character(file), number = 0;
  while (isspace(character)) character = next_character(file);
  if (!isdigit(character)) return -1;
  for (; isdigit(character); character = next_character(file)) {
    if (number <= PPM_MAX_DIMENSION) number = 10 * number + (character - '0');
  }
  return isspace(character) ? number : -1;
}

Problem ppm_read_header(FILE* file, int* width, int* height) {
  int kind = getc(file) == 'P' ? getc(file) : EOF;
  if (kind == '3') return "plain PPM (P3) is not supported, only binary PPM (P6)";
  if (kind == '2' || kind == '5') return "PGM is not supported, only binary PPM (P6)";
  if (kind == '1' || kind == '4') return "PBM is not supported, only binary PPM (P6)";
  if (kind != '6') return "it is not a PPM picture";
  *width = read_number(file);
  *height = read_number(file);
  int brightest = read_number(file);
  if (*width < 0 || *height < 0 || brightest < 0) return "the PPM header is damaged";
  if (*width < 1 || *height < 1 || *width > PPM_MAX_DIMENSION || *height > PPM_MAX_DIMENSION) {
    return "the width and the height must be from 1 to 65535";
  }
  return brightest == 255 ? NULL : "a maximum sample value other than 255 is not supported";
}
