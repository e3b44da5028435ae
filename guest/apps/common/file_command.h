// The two files of a program that turns one picture into another. "-" is a standard stream.
#ifndef FILE_COMMAND_H
#define FILE_COMMAND_H

#include <stdbool.h>
#include <stdio.h>

#include "problem.h"

enum { EXIT_USAGE = 2 };

typedef struct {
  const char* program;
  const char* input;
  const char* output;
} FileCommand;

// Each of these tells the user why it failed. Open the output late, so that a bad input leaves an
// existing file alone.
bool has_two_files(const FileCommand* command);
FILE* open_input(const FileCommand* command);
FILE* open_output(const FileCommand* command);
bool close_output(const FileCommand* command, FILE* file);

void report_bad_input(const FileCommand* command, Problem problem, const char* outcome);

#endif
