// Reads a clip from standard input as the applications do.
#include <stdlib.h>

#include "y4m_reader.h"

enum { REFUSED = 3 };

const char* __asan_default_options(void) { return "detect_leaks=0"; }

int main(void) {
  Y4mReader reader;
  Frame frame;
  if (y4m_read_header(&reader, stdin) && y4m_allocate_frame(&reader, &frame)) {
    while (y4m_read_frame(&reader, &frame)) continue;
  }
  fputs(reader.problem, stdout);
  return reader.problem[0] ? REFUSED : EXIT_SUCCESS;
}
