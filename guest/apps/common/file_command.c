#include "file_command.h"

#include <errno.h>
#include <string.h>

static bool is_standard(const char* path) { return strcmp(path, "-") == 0; }

static void report_file(const FileCommand* command, const char* action, const char* name) {
  fprintf(stderr, "%s: cannot %s %s: %s\n", command->program, action, name, strerror(errno));
}

bool has_two_files(const FileCommand* command) {
  if (is_standard(command->input) || strcmp(command->input, command->output) != 0) return true;
  fprintf(stderr, "%s: %s is both the input and the output\n", command->program, command->input);
  return false;
}

FILE* open_input(const FileCommand* command) {
  FILE* file = is_standard(command->input) ? stdin : fopen(command->input, "rb");
  if (!file) report_file(command, "open", command->input);
  return file;
}

FILE* open_output(const FileCommand* command) {
  FILE* file = is_standard(command->output) ? stdout : fopen(command->output, "wb");
  if (!file) report_file(command, "write", command->output);
  return file;
}

bool close_output(const FileCommand* command, FILE* file) {
  bool is_file = file != stdout, has_failed = ferror(file);
  has_failed |= (is_file ? fclose(file) : fflush(file)) != 0;
  if (has_failed) report_file(command, "write", is_file ? command->output : "standard output");
  return !has_failed;
}

void report_bad_input(const FileCommand* command, Problem problem, const char* outcome) {
  const char* name = is_standard(command->input) ? "standard input" : command->input;
  fprintf(stderr, "%s: %s: %s (%s)\n", command->program, name, problem, outcome);
}
