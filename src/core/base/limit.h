// The limits past which input is refused. Each has a _TEXT twin, which names it in messages.
#pragma once

#define LIMIT_ENTITIES 2000000u
#define LIMIT_ENTITIES_TEXT "2,000,000 entities"
#define LIMIT_TEXT_BYTES (256u << 20)
#define LIMIT_TEXT_BYTES_TEXT "256 MiB"
#define LIMIT_TRIANGLES 20000000u
#define LIMIT_TRIANGLES_TEXT "20,000,000 triangles"
#define LIMIT_NODES 1000000u
#define LIMIT_NODES_TEXT "1,000,000 nodes"
#define LIMIT_JOINTS 16384u
#define LIMIT_JOINTS_TEXT "16,384 joints"
#define LIMIT_MORPH_TARGETS 16384u
#define LIMIT_MORPH_TARGETS_TEXT "16,384 morph targets"
#define LIMIT_KEY_NUMBERS 100000000u
#define LIMIT_KEY_NUMBERS_TEXT "100,000,000 numbers in its keys"
#define LIMIT_IMAGE_SIDE 16384
#define LIMIT_IMAGE_SIDE_TEXT "16,384 pixels a side"
#define LIMIT_HEIGHTS (4097.0 * 4097)
#define LIMIT_HEIGHTS_TEXT "4,097 by 4,097 heights"
#define LIMIT_TICKS 100000000u
#define LIMIT_TICKS_TEXT "100,000,000 ticks"
#define LIMIT_MAGNITUDE 1e6
#define LIMIT_MAGNITUDE_TEXT "1,000,000"
