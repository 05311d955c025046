/* The fountains of `particles` on the CPU: sparks.glsl's model, for the first state and the check.
 * Every emitter gives birth to one spark in each step. */
#ifndef BENCH_SIMULATION_SPARKS_H
#define BENCH_SIMULATION_SPARKS_H

#include "bench/check/reference.h"

enum {
    SPARK_NOZZLES = 5, /* the places that the emitters share, in turn */
    SPARK_SHORTEST_LIFE = 49,
    SPARK_LONGEST_LIFE = 64,
};

typedef struct Particle {
    vec3s position;
    float life; /* steps left; 0 once dead, and -1 for an emitter */
    vec3s velocity;
    float emitter; /* its own number, or its parent's */
} Particle;

/* Each emitter has SPARK_LONGEST_LIFE slots, which it fills in turn, and so never one in use. */
typedef struct SparkPool {
    Particle *slots;
    int slot_count;
    int emitters;
    int step; /* the last one taken */
} SparkPool;

typedef struct ParticleList {
    Particle *items;
    int count;
} ParticleList;

/* How a spark is drawn: a round glow that is added to the frame. */
typedef struct SparkLook {
    Camera camera;
    float radius_pixels;
    float brightness;
} SparkLook;

/* All of the fountains are in view, since drivers differ in how they clip a point at the edge. */
SparkLook spark_look(const Stage *stage, int sparks);

Particle spark_emitter(int number);

/* Fountains in full flow, with about that many sparks alive. The arena owns the slots. */
SparkPool spark_pool_create(Arena *arena, int sparks);
void spark_pool_advance(SparkPool *pool);
int spark_pool_alive(const SparkPool *pool);

/* In the order of stream output: each emitter, and then its live sparks from the youngest on. */
ParticleList spark_pool_list(Arena *arena, const SparkPool *pool);

/* A list's worth of particles, each moved to the place of the one that it most resembles. A place
 * that none resembles holds zeroes. The arena owns the result. */
const Particle *particles_in_order_of(Arena *arena, const Particle *particles, ParticleList list);

/* That a simulation's particles are the expected ones, in the same order. */
void expect_particles(Stage *stage, const Particle *actual, const Particle *expected, int count);

/* That a picture shows the glow of the list's sparks, and nothing else. */
void expect_glow(Stage *stage, const SparkLook *look, ParticleList list, const Image *image);

#endif
