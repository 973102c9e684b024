// Runs one named case against the native ring, and exits 0 if it holds.

#define _POSIX_C_SOURCE 200809L

#include <pthread.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>

#include "frame_ring.h"

#define CHECK(condition) ((condition) ? (void)0 : (fprintf(stderr, "line %d: %s\n", __LINE__, #condition), exit(1)))

enum
{
    WORDS = FRAME_RING_FRAME_BYTES / 4,
    STRESS_CONVERSIONS = 400000,
};

// Every counter starts just short of its wrap.
static const uint32_t FIRST = UINT32_MAX - 300;

static frame_ring ring;
static uint32_t taken_up_to;
static bool converting = true;
static bool reading = true;

static uint32_t word_of(uint32_t number, uint32_t word)
{
    return (number + word) * 2654435761u;
}

// The converter: every word of a frame depends on its conversion's number, so a torn or misnumbered frame shows.
static bool read_latest(uint8_t *bytes)
{
    uint32_t number = __atomic_load_n(&ring.pulses, __ATOMIC_ACQUIRE);
    for (uint32_t word = 0; word < WORDS; word++)
        memcpy(bytes + 4 * word, &(uint32_t){word_of(number, word)}, 4);
    return true;
}

static bool read_after_a_pulse(uint8_t *bytes)
{
    frame_ring_pulse(&ring);
    return read_latest(bytes);
}

static bool read_before_a_pulse(uint8_t *bytes)
{
    read_latest(bytes);
    frame_ring_pulse(&ring);
    return true;
}

static bool fail_to_read(uint8_t *bytes)
{
    memset(bytes, 0xFF, FRAME_RING_FRAME_BYTES);
    return false;
}

static void convert(uint32_t count)
{
    while (count-- > 0)
    {
        frame_ring_pulse(&ring);
        frame_ring_fetch(&ring, read_latest);
    }
}

// Takes a frame, and checks that it is the very conversion that the counts so far lead to.
static int32_t take(void)
{
    uint32_t words[WORDS];
    int32_t passed = frame_ring_take(&ring, (uint8_t *)words);
    CHECK(passed >= 0);
    taken_up_to += (uint32_t)passed;
    for (uint32_t word = 0; passed > 0 && word < WORDS; word++)
        CHECK(words[word] == word_of(taken_up_to, word));
    return passed;
}

static void keeps_order_across_the_wrap(void)
{
    for (uint32_t burst = 0; burst <= FRAME_RING_SLOTS; burst++)
    {
        convert(burst);
        frame_ring_fetch(&ring, read_latest);
        for (uint32_t frame = 0; frame < burst; frame++)
            CHECK(take() == 1);
        CHECK(take() == 0);
    }
}

static void counts_an_overflow_exactly(void)
{
    const uint32_t losses[] = {1, 255, 256, 257, 65536};
    for (size_t i = 0; i < sizeof losses / sizeof *losses; i++)
    {
        convert(FRAME_RING_SLOTS + losses[i]);
        for (uint32_t frame = 0; frame < FRAME_RING_SLOTS; frame++)
            CHECK(take() == 1);
        convert(1);
        CHECK(take() == (int32_t)losses[i] + 1);
    }
}

static void drops_a_doubtful_read(void)
{
    const frame_ring_source doubtful[] = {read_after_a_pulse, read_before_a_pulse, fail_to_read};
    for (size_t i = 0; i < sizeof doubtful / sizeof *doubtful; i++)
    {
        frame_ring_pulse(&ring);
        frame_ring_fetch(&ring, doubtful[i]);
        CHECK(take() == 0);
        frame_ring_fetch(&ring, read_latest);
        CHECK(take() == (doubtful[i] == fail_to_read ? 1 : 2));
    }
}

static void forgets_all_at_a_restart(void)
{
    convert(FRAME_RING_SLOTS + 9);
    frame_ring_restart(&ring);
    taken_up_to = ring.pulses;
    frame_ring_fetch(&ring, read_latest);
    CHECK(take() == 0);
    convert(1);
    CHECK(take() == 1);
}

// Converts in the reader's thread, as an interrupt on its core would, with some reads late and some overtaken.
static void *convert_and_read(void *unused)
{
    for (uint32_t step = 0; step < STRESS_CONVERSIONS; step++)
    {
        frame_ring_pulse(&ring);
        if (step % 97 != 0)
            frame_ring_fetch(&ring, step % 89 == 0 ? read_after_a_pulse : read_latest);
        if (step % 2048 == 0)
            sched_yield();
    }

    __atomic_store_n(&reading, false, __ATOMIC_RELEASE);
    return unused;
}

static void *interrupt_only(void *unused)
{
    for (uint32_t step = 0; step < STRESS_CONVERSIONS; step++)
    {
        frame_ring_pulse(&ring);
        for (volatile uint32_t pause = 0; pause < step % 512; pause++)
        {
        }
    }

    __atomic_store_n(&converting, false, __ATOMIC_RELEASE);
    return unused;
}

static void *read_only(void *unused)
{
    while (__atomic_load_n(&converting, __ATOMIC_ACQUIRE))
        frame_ring_fetch(&ring, read_latest);
    __atomic_store_n(&reading, false, __ATOMIC_RELEASE);
    return unused;
}

// However the threads were scheduled, every frame is whole and frames plus losses add up to the conversions.
static void take_against(void *(*const parties[])(void *), size_t count)
{
    pthread_t threads[2];
    for (size_t i = 0; i < count; i++)
        CHECK(pthread_create(&threads[i], NULL, parties[i], NULL) == 0);
    while (__atomic_load_n(&reading, __ATOMIC_ACQUIRE))
    {
        if (take() == 0)
            sched_yield();
    }

    for (size_t i = 0; i < count; i++)
        CHECK(pthread_join(threads[i], NULL) == 0);
    while (take() > 0)
    {
    }

    convert(1);
    CHECK(take() > 0);
    CHECK(taken_up_to == ring.pulses && taken_up_to - FIRST > STRESS_CONVERSIONS);
}

static void survives_two_threads(void)
{
    take_against((void *(*const[])(void *)){convert_and_read}, 1);
}

static void survives_three_threads(void)
{
    take_against((void *(*const[])(void *)){interrupt_only, read_only}, 2);
}

static uint8_t next_header = 0xC0;

static bool read_with_header(uint8_t *bytes)
{
    memset(bytes, (uint8_t)ring.pulses, FRAME_RING_FRAME_BYTES);
    bytes[1] = next_header;
    return true;
}

static void takes_runs_of_ordinary_frames(void)
{
    // Five good frames, a bad one, a good one, a loss, and two good ones.
    for (uint32_t frame = 0; frame < 10; frame++)
    {
        next_header = frame == 5 ? 0x00 : 0xC3;
        frame_ring_pulse(&ring);
        if (frame != 7)
            frame_ring_fetch(&ring, read_with_header);
    }

    uint8_t last[FRAME_RING_FRAME_BYTES], samples[4 * 6] = {0};
    CHECK(frame_ring_backlog(&ring) == 9);
    CHECK(frame_ring_take_run(&ring, last, samples, 6, 3) == 3);
    CHECK(frame_ring_backlog(&ring) == 6);
    for (uint32_t at = 0; at < sizeof samples; at++)
        CHECK(samples[at] == (at < 3 * 6 ? (uint8_t)(FIRST + 1 + at / 6) : 0));
    CHECK(last[1] == 0xC3 && last[2] == (uint8_t)(FIRST + 3));

    uint8_t pins[FRAME_RING_PINS_KEPT] = {0};
    frame_ring_copy_pins(&ring, pins, UINT32_MAX, 3);
    CHECK(pins[255] == (uint8_t)(FIRST + 1) && pins[0] == (uint8_t)(FIRST + 2));
    CHECK(pins[1] == (uint8_t)(FIRST + 3) && pins[2] == 0);

    CHECK(frame_ring_take_run(&ring, last, samples, 6, 4) == 2);
    CHECK(frame_ring_take_run(&ring, last, samples, 6, 4) == -1 && frame_ring_take(&ring, last) == 1);
    CHECK(frame_ring_take_run(&ring, last, samples, 6, 4) == 1);
    CHECK(frame_ring_take_run(&ring, last, samples, 6, 2) == -1 && frame_ring_take(&ring, last) == 2);
    CHECK(frame_ring_take_run(&ring, last, samples, 6, 2) == 0);
    CHECK(frame_ring_take_run(&ring, last, samples, 6, 1) == 1);
    CHECK(frame_ring_take_run(&ring, last, samples, 6, 1) == 0);
}

// Channel n has the top byte 7D + n in one frame of three.
static bool read_near_the_rails(uint8_t *bytes)
{
    memset(bytes, 0, FRAME_RING_FRAME_BYTES);
    bytes[1] = 0xC0;
    for (uint32_t channel = ring.pulses % 3; channel < 8; channel += 3)
        bytes[FRAME_RING_SAMPLES_AT + 3 * channel] = (uint8_t)(0x7D + channel);
    return true;
}

static void marks_the_rails_of_a_run(void)
{
    for (uint32_t frame = 0; frame < 3; frame++)
    {
        frame_ring_pulse(&ring);
        frame_ring_fetch(&ring, read_near_the_rails);
    }

    uint8_t last[FRAME_RING_FRAME_BYTES], samples[3 * 24];
    CHECK(frame_ring_take_run(&ring, last, samples, 24, 3) == 3 && last[0] == 0x0C);
}

#define CASE(name) {#name, name}

int main(int argc, char **argv)
{
    const struct
    {
        const char *name;
        void (*run)(void);
    } cases[] = {
        CASE(keeps_order_across_the_wrap),
        CASE(counts_an_overflow_exactly),
        CASE(drops_a_doubtful_read),
        CASE(forgets_all_at_a_restart),
        CASE(takes_runs_of_ordinary_frames),
        CASE(marks_the_rails_of_a_run),
        CASE(survives_two_threads),
        CASE(survives_three_threads),
    };

    ring.pulses = ring.head = taken_up_to = FIRST;
    frame_ring_restart(&ring);
    for (size_t i = 0; argc == 2 && i < sizeof cases / sizeof *cases; i++)
    {
        if (strcmp(argv[1], cases[i].name) == 0)
        {
            cases[i].run();
            return 0;
        }
    }

    fputs("No such case.\n", stderr);
    return 2;
}
