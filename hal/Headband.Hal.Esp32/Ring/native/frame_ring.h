// A ring of ADS1299 frames between three parties, none of which waits for another:
//
//     the DRDY interrupt   frame_ring_pulse   counts conversions
//     the reader task      frame_ring_fetch   reads the latest one, and stores it under its number
//     the managed loop     frame_ring_take    takes the oldest, and learns from the numbers what was lost
//
// Each field has one writer. The counters run freely and wrap at 32 bits. A release store publishes a slot or hands it back,
// and the matching acquire load comes before the slot is touched.
//
// It is all in this header so that the image's generated list of sources needs no edit. The atomics are GCC's built-ins,
// because the glue is C++, which lacks C11's.

#ifndef FRAME_RING_H
#define FRAME_RING_H

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

// The answer to RDATA: a byte without meaning, three of status, and three for each of eight channels.
#define FRAME_RING_FRAME_BYTES 28
#define FRAME_RING_SAMPLES_AT 4

// The last status byte holds the GPIO levels. It is kept for so many frames after their slots have been handed back.
#define FRAME_RING_PINS_AT 3
#define FRAME_RING_PINS_KEPT 256u

// Two seconds at 250 Hz, in 16 KB. A power of two, so that the positions may wrap.
#define FRAME_RING_SLOTS 512u

typedef struct
{
    uint32_t number;
    uint8_t bytes[FRAME_RING_FRAME_BYTES];
} frame_ring_slot;

// All zeros is an empty ring.
typedef struct
{
    uint32_t pulses; // the interrupt's

    uint32_t head; // the reader's
    uint32_t last_fetched;

    uint32_t tail; // the loop's
    uint32_t last_taken;
    uint8_t pins[FRAME_RING_PINS_KEPT];

    frame_ring_slot slots[FRAME_RING_SLOTS];
} frame_ring;

// Reads the converter's latest result into FRAME_RING_FRAME_BYTES bytes. False if the transfer failed.
typedef bool (*frame_ring_source)(uint8_t *bytes);

static inline void frame_ring_pulse(frame_ring *ring)
{
    __atomic_store_n(&ring->pulses, ring->pulses + 1, __ATOMIC_RELEASE);
}

// Call after every pulse; a call too many does no harm. Whatever is not stored shows later as a jump in the numbers.
static inline void frame_ring_fetch(frame_ring *ring, frame_ring_source source)
{
    uint32_t number = __atomic_load_n(&ring->pulses, __ATOMIC_ACQUIRE);
    uint32_t head = ring->head;
    bool full = head - __atomic_load_n(&ring->tail, __ATOMIC_ACQUIRE) == FRAME_RING_SLOTS;
    if (number == ring->last_fetched || full)
        return;

    frame_ring_slot *slot = &ring->slots[head % FRAME_RING_SLOTS];
    if (!source(slot->bytes))
        return;

    // If DRDY fell meanwhile, the bytes could be either conversion's. The call for that pulse reads the newer.
    if (__atomic_load_n(&ring->pulses, __ATOMIC_ACQUIRE) != number)
        return;

    slot->number = ring->last_fetched = number;
    __atomic_store_n(&ring->head, head + 1, __ATOMIC_RELEASE);
}

// Copies out the oldest frame. Gives the conversions since the last one taken, so 1 when none was lost; or 0 if it is empty.
static inline int32_t frame_ring_take(frame_ring *ring, uint8_t *bytes)
{
    uint32_t tail = ring->tail;
    if (tail == __atomic_load_n(&ring->head, __ATOMIC_ACQUIRE))
        return 0;

    const frame_ring_slot *slot = &ring->slots[tail % FRAME_RING_SLOTS];
    uint32_t passed = slot->number - ring->last_taken;
    memcpy(bytes, slot->bytes, FRAME_RING_FRAME_BYTES);
    ring->pins[tail % FRAME_RING_PINS_KEPT] = bytes[FRAME_RING_PINS_AT];
    ring->last_taken = slot->number;
    __atomic_store_n(&ring->tail, tail + 1, __ATOMIC_RELEASE);
    return (int32_t)passed;
}

static inline int32_t frame_ring_backlog(frame_ring *ring)
{
    return (int32_t)(__atomic_load_n(&ring->head, __ATOMIC_ACQUIRE) - ring->tail);
}

// Takes `frames` frames, as far as they have a good status word and follow no loss, and lays `frame_bytes` of the samples of each
// end to end. The last one is also left in `bytes`, whose first gets a bit for each channel that was at a rail in any of them.
// Gives how many: 0 if too few wait and all are such frames, and -1 if the oldest is no such frame.
static inline int32_t frame_ring_take_run(
    frame_ring *ring, uint8_t *bytes, uint8_t *samples, uint32_t frame_bytes, int32_t frames)
{
    int32_t waiting = frame_ring_backlog(ring), run = 0;
    for (; run < frames && run < waiting; run++)
    {
        const frame_ring_slot *slot = &ring->slots[(ring->tail + (uint32_t)run) % FRAME_RING_SLOTS];
        if (slot->number - ring->last_taken != (uint32_t)run + 1 || (slot->bytes[1] & 0xF0) != 0xC0)
            break;
    }

    if (run == 0 || (run == waiting && run < frames))
        return run == waiting ? 0 : -1;

    uint32_t railed = 0;
    for (int32_t taken = 0; taken < run; taken++, samples += frame_bytes)
    {
        frame_ring_take(ring, bytes);
        memcpy(samples, bytes + FRAME_RING_SAMPLES_AT, frame_bytes);
        for (uint32_t at = 0; at < frame_bytes; at += 3)
            railed |= (uint32_t)(samples[at] == 0x7F || samples[at] == 0x80) << at / 3;
        bytes[0] = (uint8_t)railed;
    }

    return run;
}

// Copies the last status byte of the `frames` frames just taken into a ring of FRAME_RING_PINS_KEPT, from place `first` on.
static inline void frame_ring_copy_pins(const frame_ring *ring, uint8_t *pins, uint32_t first, int32_t frames)
{
    for (; frames > 0; frames--)
        pins[first++ % FRAME_RING_PINS_KEPT] = ring->pins[(ring->tail - (uint32_t)frames) % FRAME_RING_PINS_KEPT];
}

// Forgets every conversion so far. For the loop, while it holds the reader off.
static inline void frame_ring_restart(frame_ring *ring)
{
    ring->last_fetched = ring->last_taken = __atomic_load_n(&ring->pulses, __ATOMIC_ACQUIRE);
    ring->tail = ring->head;
}

#endif
