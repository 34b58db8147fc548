#include "preload/random.h"

#include <stdatomic.h>
#include <string.h>

// SplitMix64. Recordings depend on the stream, so it must never change.
uint64_t random_next(void) {
    static atomic_ullong draws;
    uint64_t bits = ++draws * 0x9E3779B97F4A7C15u;
    bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9u;
    bits = (bits ^ bits >> 27) * 0x94D049BB133111EBu;
    return bits ^ bits >> 31;
}

ssize_t random_fill(void *bytes, size_t length) {
    for (size_t done = 0; done < length; done += sizeof(uint64_t)) {
        uint64_t bits = random_next();
        memcpy((char *)bytes + done, &bits,
               length - done < sizeof bits ? length - done : sizeof bits);
    }
    return (ssize_t)length;
}
