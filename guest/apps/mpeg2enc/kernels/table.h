// Defines one `Kernels`. Include a set of primitives first, and define:
//   TABLE_NAME
//   KERNEL           how a texture kernel is declared: inlined or not
//   SEARCH_LOOP      whether the search's outer loops are unrolled
//   UNALIASED(p)     tm_restrict, where a kernel's blocks are in memory
#ifndef TABLE_H
#define TABLE_H

#include "pipeline.h"
#include "search.h"

static void search_p(const Search* search, Match* best) {
  search_motion(search, P_CANDIDATES, best);
}

static void search_b(const Search* search, Match* best) {
  search_motion(search, B_CANDIDATES, best);
}

static int match_both(const uint8_t* current, const Window references[2]) {
  return match_mean(current, references[0], references[1]);
}

static int activity(const uint8_t* current, int stride) {
  Thumbnail thumbnail;
  load_thumbnail(current, stride, &thumbnail);
  return thumbnail_activity(&thumbnail);
}

static void interpolate_rows(const Window* window, Prediction* result) {
  predict_between_rows(*window, result);
}

static Token* intra(const BlockJob* job, Token* tokens) { return code_intra_block(job, tokens); }

static Token* one_way_64(const BlockJob* job, Token* tokens) {
  return code_predicted_block(job, tokens, 1, 64, true);
}

static Token* two_way_64(const BlockJob* job, Token* tokens) {
  return code_predicted_block(job, tokens, 2, 64, true);
}

static Token* one_way_48(const BlockJob* job, Token* tokens) {
  return code_predicted_block(job, tokens, 1, 48, true);
}

static Token* two_way_48(const BlockJob* job, Token* tokens) {
  return code_predicted_block(job, tokens, 2, 48, true);
}

const Kernels TABLE_NAME = KERNELS_BY_NAME;

#endif
