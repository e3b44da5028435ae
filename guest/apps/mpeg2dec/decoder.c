#include "decoder.h"

#include <pelsim/region.h>

#include "batch.h"
#include "reconstruct.h"
#include "slice.h"
#include "vld.h"

// Far beyond High Level's 1920x1152, yet a damaged header cannot ask for gigabytes.
enum { MAX_DIMENSION = 4096 };

void decoder_open(Decoder* decoder, Output* output) {
  *decoder = (Decoder){.output = output};
  decoder->picture.sequence = &decoder->sequence;
  vld_initialise();
}

static Problem prepare_frames(Decoder* decoder) {
  int width = decoder->sequence.width;
  int height = decoder->sequence.height;
  Y4mFormat* format = &decoder->format;
  if (format->width != 0) {
    if (width == format->width && height == format->height) return NULL;
    snprintf(decoder->message, sizeof decoder->message,
             "a size change within the stream (%dx%d to %dx%d) is not supported", format->width,
             format->height, width, height);
    return decoder->message;
  }
  if (width == 0 || height == 0 || width > MAX_DIMENSION || height > MAX_DIMENSION) {
    snprintf(decoder->message, sizeof decoder->message,
             "the picture size %dx%d is not supported: each side must be 1 to %d", width, height,
             MAX_DIMENSION);
    return decoder->message;
  }
  *format = describe_video(&decoder->sequence, &decoder->picture.header);
  for (int i = 0; i < 3; i++) {
    // Each field of an interlaced frame has whole macroblocks.
    if (!frame_allocate(&decoder->frames[i], (width + 15) & ~15, (height + 31) & ~31)) {
      return "out of memory";
    }
  }
  return NULL;
}

static Frame* spare_frame(Decoder* decoder) {
  Frame* frame = decoder->frames;
  while (frame == decoder->older_reference || frame == decoder->newer_reference) frame++;
  return frame;
}

static void choose_references(Decoder* decoder) {
  Picture* picture = &decoder->picture;
  bool is_b = picture->header.type == PICTURE_B;
  for (int parity = TOP_FIELD; parity <= BOTTOM_FIELD; parity++) {
    picture->references[FORWARD][parity] =
        is_b ? decoder->older_reference : decoder->newer_reference;
    picture->references[BACKWARD][parity] = decoder->newer_reference;
  }
  if (!is_b && decoder->first_field_structure != 0) {
    picture->references[FORWARD][!picture->parity] = picture->frame;
  }
}

static bool can_be_second_field(const Decoder* decoder, const PictureHeader* header) {
  return header->structure != STRUCTURE_FRAME &&
         header->structure != decoder->first_field_structure &&
         (header->type == PICTURE_B) == (decoder->first_field_type == PICTURE_B);
}

static const char* region_of(const Picture* picture) {
  int type = picture->header.type;
  return type == PICTURE_B ? "B picture" : type == PICTURE_P ? "P picture" : "I picture";
}

// Called at the first slice, when all of the picture's extensions are known.
static Problem begin_picture(Decoder* decoder) {
  Picture* picture = &decoder->picture;
  const Sequence* sequence = &decoder->sequence;
  RETURN_IF_PROBLEM(check_picture_header(sequence, &picture->header));
  RETURN_IF_PROBLEM(prepare_frames(decoder));
  if (decoder->first_field_structure != 0 && !can_be_second_field(decoder, &picture->header)) {
    return "the second field of a frame is missing";
  }
  if (picture->header.type == PICTURE_B && !decoder->older_reference && !decoder->closed_group) {
    decoder->state = DROPPING_SLICES;
    return NULL;
  }

  picture->is_field = picture->header.structure != STRUCTURE_FRAME;
  picture->parity = picture->header.structure == STRUCTURE_BOTTOM_FIELD ? BOTTOM_FIELD : TOP_FIELD;
  picture->frame = spare_frame(decoder);
  picture->columns = picture->frame->width >> 4;
  picture->rows = sequence->progressive && !picture->is_field
                      ? (sequence->height + 15) >> 4
                      : picture->frame->height >> (4 + picture->is_field);
  picture->next_column = 0;
  picture->next_row = 0;
  choose_references(decoder);
  decoder->state = DECODING_SLICES;
  pelsim_region_begin(region_of(picture));
  return batch_begin_picture(picture);
}

static void finish_picture(Decoder* decoder) {
  const Picture* picture = &decoder->picture;
  finish_reconstruction();
  pelsim_region_end(region_of(picture));
  decoder->state = BETWEEN_PICTURES;
  if (picture->is_field && decoder->first_field_structure == 0) {
    decoder->first_field_structure = picture->header.structure;
    decoder->first_field_type = picture->header.type;
    return;
  }
  decoder->first_field_structure = 0;

  const Frame* shown = picture->frame;
  if (picture->header.type != PICTURE_B) {
    shown = decoder->older_reference = decoder->newer_reference;
    decoder->newer_reference = picture->frame;
  }
  if (shown && batch_wants_frames()) output_frame(decoder->output, &decoder->format, shown);
}

static Problem accept_slice(Decoder* decoder, Unit* unit) {
  if (decoder->state == AFTER_PICTURE_HEADER) RETURN_IF_PROBLEM(begin_picture(decoder));
  if (decoder->state == DROPPING_SLICES) return NULL;
  if (decoder->state != DECODING_SLICES) return "a slice has no picture header";
  batch_begin_slice();
  Problem problem = decode_slice(&unit->bits, unit->start_code, &decoder->picture);
  problem = batch_end_slice(&decoder->picture, problem);
  // Whatever follows the last macroblock, the picture has been decoded.
  if (is_picture_complete(&decoder->picture)) finish_picture(decoder);
  return problem;
}

static Problem accept_extension(Decoder* decoder, Bits* bits) {
  int identifier = bits_read(bits, 4);
  if (identifier == EXTENSION_SEQUENCE && decoder->state == AFTER_SEQUENCE_HEADER) {
    decoder->state = BETWEEN_PICTURES;
    return read_sequence_extension(bits, &decoder->sequence);
  }
  if (!decoder->sequence.is_mpeg2) return NULL;  // MPEG-1 decoders discard extension data.
  switch (identifier) {
    case EXTENSION_QUANT_MATRIX:
      return read_quant_matrix_extension(bits, &decoder->sequence);
    case EXTENSION_PICTURE_CODING:
      if (decoder->state != AFTER_PICTURE_HEADER) return "a picture header is missing";
      return read_picture_coding_extension(bits, &decoder->picture.header);
    case EXTENSION_SEQUENCE_SCALABLE:
    case EXTENSION_SPATIAL_SCALABLE:
    case EXTENSION_TEMPORAL_SCALABLE:
      return "scalability is not supported";
    default:
      return NULL;  // The rest concern display and copyright.
  }
}

static Problem accept_header(Decoder* decoder, Unit* unit) {
  if (unit->start_code == START_SEQUENCE_ERROR) return "the stream marks an error here";
  if (decoder->state == DECODING_SLICES) return "the last slices of the picture are missing";
  if (unit->start_code == START_USER_DATA) return NULL;
  if (unit->start_code == START_EXTENSION) return accept_extension(decoder, &unit->bits);
  if (decoder->state == AFTER_PICTURE_HEADER) return "the picture has no slices";

  switch (unit->start_code) {
    case START_SEQUENCE_HEADER:
      decoder->state = AFTER_SEQUENCE_HEADER;
      return read_sequence_header(&unit->bits, &decoder->sequence);
    case START_GROUP:
      decoder->state = BETWEEN_PICTURES;
      decoder->closed_group = read_group_header(&unit->bits);
      return NULL;
    case START_PICTURE:
      decoder->state = AFTER_PICTURE_HEADER;
      decoder->picture_count++;
      return read_picture_header(&unit->bits, &decoder->picture.header);
    case START_SEQUENCE_END:
      decoder->state = BETWEEN_PICTURES;
      return NULL;
    default:
      return "a start code does not belong in a video stream";
  }
}

Problem decoder_accept(Decoder* decoder, Unit* unit) {
  if (is_slice(unit)) return accept_slice(decoder, unit);
  Problem problem = accept_header(decoder, unit);
  return bits_overran(&unit->bits) ? "a header is cut short" : problem;
}

bool decoder_is_between_frames(const Decoder* decoder) {
  return decoder->state != AFTER_PICTURE_HEADER && decoder->state != DECODING_SLICES &&
         decoder->first_field_structure == 0;
}

void decoder_close(Decoder* decoder) {
  if (decoder->newer_reference && batch_wants_frames()) {
    output_frame(decoder->output, &decoder->format, decoder->newer_reference);
  }
  for (int i = 0; i < 3; i++) frame_free(&decoder->frames[i]);
}
