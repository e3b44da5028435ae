#include "mpeg2_codes.h"

// Table B.1.
const Code mpeg2_address_codes[ADDRESS_CODE_COUNT] = {
    {0x00, 0},  {0x01, 1},  {0x03, 3},  {0x02, 3},  {0x03, 4},  {0x02, 4},  {0x03, 5},  {0x02, 5},
    {0x07, 7},  {0x06, 7},  {0x0b, 8},  {0x0a, 8},  {0x09, 8},  {0x08, 8},  {0x07, 8},  {0x06, 8},
    {0x17, 10}, {0x16, 10}, {0x15, 10}, {0x14, 10}, {0x13, 10}, {0x12, 10}, {0x23, 11}, {0x22, 11},
    {0x21, 11}, {0x20, 11}, {0x1f, 11}, {0x1e, 11}, {0x1d, 11}, {0x1c, 11}, {0x1b, 11}, {0x1a, 11},
    {0x19, 11}, {0x18, 11}, {0x08, 11}, {0x0f, 11},
};

// Tables B.2 to B.4.
const Code mpeg2_macroblock_type_codes[3][MACROBLOCK_TYPE_COUNT] = {
    {
        [MACROBLOCK_INTRA] = {0x01, 1},
        [MACROBLOCK_INTRA | MACROBLOCK_QUANT] = {0x01, 2},
    },
    {
        [MACROBLOCK_FORWARD | MACROBLOCK_PATTERN] = {0x01, 1},
        [MACROBLOCK_PATTERN] = {0x01, 2},
        [MACROBLOCK_FORWARD] = {0x01, 3},
        [MACROBLOCK_INTRA] = {0x03, 5},
        [MACROBLOCK_FORWARD | MACROBLOCK_PATTERN | MACROBLOCK_QUANT] = {0x02, 5},
        [MACROBLOCK_PATTERN | MACROBLOCK_QUANT] = {0x01, 5},
        [MACROBLOCK_INTRA | MACROBLOCK_QUANT] = {0x01, 6},
    },
    {
        [MACROBLOCK_FORWARD | MACROBLOCK_BACKWARD] = {0x02, 2},
        [MACROBLOCK_FORWARD | MACROBLOCK_BACKWARD | MACROBLOCK_PATTERN] = {0x03, 2},
        [MACROBLOCK_BACKWARD] = {0x02, 3},
        [MACROBLOCK_BACKWARD | MACROBLOCK_PATTERN] = {0x03, 3},
        [MACROBLOCK_FORWARD] = {0x02, 4},
        [MACROBLOCK_FORWARD | MACROBLOCK_PATTERN] = {0x03, 4},
        [MACROBLOCK_INTRA] = {0x03, 5},
        [MACROBLOCK_FORWARD | MACROBLOCK_BACKWARD | MACROBLOCK_PATTERN |
            MACROBLOCK_QUANT] = {0x02, 5},
        [MACROBLOCK_FORWARD | MACROBLOCK_PATTERN | MACROBLOCK_QUANT] = {0x03, 6},
        [MACROBLOCK_BACKWARD | MACROBLOCK_PATTERN | MACROBLOCK_QUANT] = {0x02, 6},
        [MACROBLOCK_INTRA | MACROBLOCK_QUANT] = {0x01, 6},
    },
};

// Table B.9.
const Code mpeg2_pattern_codes[64] = {
    {0x01, 9}, {0x0b, 5}, {0x09, 5}, {0x0d, 6}, {0x0d, 4}, {0x17, 7}, {0x13, 7}, {0x1f, 8},
    {0x0c, 4}, {0x16, 7}, {0x12, 7}, {0x1e, 8}, {0x13, 5}, {0x1b, 8}, {0x17, 8}, {0x13, 8},
    {0x0b, 4}, {0x15, 7}, {0x11, 7}, {0x1d, 8}, {0x11, 5}, {0x19, 8}, {0x15, 8}, {0x11, 8},
    {0x0f, 6}, {0x0f, 8}, {0x0d, 8}, {0x03, 9}, {0x0f, 5}, {0x0b, 8}, {0x07, 8}, {0x07, 9},
    {0x0a, 4}, {0x14, 7}, {0x10, 7}, {0x1c, 8}, {0x0e, 6}, {0x0e, 8}, {0x0c, 8}, {0x02, 9},
    {0x10, 5}, {0x18, 8}, {0x14, 8}, {0x10, 8}, {0x0e, 5}, {0x0a, 8}, {0x06, 8}, {0x06, 9},
    {0x12, 5}, {0x1a, 8}, {0x16, 8}, {0x12, 8}, {0x0d, 5}, {0x09, 8}, {0x05, 8}, {0x05, 9},
    {0x0c, 5}, {0x08, 8}, {0x04, 8}, {0x04, 9}, {0x07, 3}, {0x0a, 5}, {0x08, 5}, {0x0c, 6},
};

// Table B.10.
const Code mpeg2_motion_codes[MOTION_CODE_COUNT] = {
    {0x01, 1},  {0x01, 2},  {0x01, 3},  {0x01, 4},  {0x03, 6},  {0x05, 7},
    {0x04, 7},  {0x03, 7},  {0x0b, 9},  {0x0a, 9},  {0x09, 9},  {0x11, 10},
    {0x10, 10}, {0x0f, 10}, {0x0e, 10}, {0x0d, 10}, {0x0c, 10},
};

// Tables B.12 and B.13.
// clang-format off
const Code mpeg2_dc_size_codes[2][DC_SIZE_COUNT] = {
    {{0x04, 3}, {0x00, 2}, {0x01, 2}, {0x05, 3}, {0x06, 3}, {0x0e, 4},
     {0x1e, 5}, {0x3e, 6}, {0x7e, 7}, {0xfe, 8}, {0x1fe, 9}, {0x1ff, 9}},
    {{0x00, 2}, {0x01, 2}, {0x02, 2}, {0x06, 3}, {0x0e, 4}, {0x1e, 5},
     {0x3e, 6}, {0x7e, 7}, {0xfe, 8}, {0x1fe, 9}, {0x3fe, 10}, {0x3ff, 10}},
};
// clang-format on

const CoefficientCode mpeg2_coefficient_codes[COEFFICIENT_CODE_COUNT] = {
#include <pelsim/tables/mpeg2_coefficients.inc>
};

const Code mpeg2_end_of_block_codes[2] = {{0x02, 2}, {0x06, 4}};

const Code mpeg2_coefficient_escape_code = {0x01, 6};
