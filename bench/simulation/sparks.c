#include "bench/simulation/sparks.h"

#include "bench/gl/target.h"
#include "bench/scene/lighting.h"

static const float step_seconds = 1.0f / 30;
static const float gravity = 5.0f;
static const float drag = 0.992f;
static const float bounce = 0.45f;
static const float spread = 0.55f;

SparkLook spark_look(const Stage *stage, int sparks)
{
    const CameraSpec view = {
        .eye = v3(0, 2.3f, 5.7f),
        .target = v3(0, 0.95f, 0),
        .fov_degrees = 35,
        .near = 1,
        .far = 12,
    };
    const float side = fminf((float)stage->height, 0.75f * (float)stage->width);
    const float uncrowded = side * sqrtf(2 / (float)sparks);
    const float radius = fmaxf(roundf(fminf(side / 256, uncrowded)), 2);
    const float crowding = (float)sparks * radius * radius / (side * side);

    /* More sparks are dimmer, but never so dim that 8 bits would round them away. Beyond
     * that they are smaller. */
    return (SparkLook){camera_create(stage, &view), radius, glm_clamp(0.2f / crowding, 0.1f, 1)};
}

Particle spark_emitter(int number)
{
    const float side = (float)(number % SPARK_NOZZLES) - (SPARK_NOZZLES - 1) / 2.0f;

    return (Particle){
        .position = v3(0.62f * side, 0, 0),
        .life = -1,
        .velocity = v3(-0.04f * side, 4.6f - 0.62f * fabsf(side), 0),
        .emitter = (float)number,
    };
}

static uint32_t scramble(uint32_t bits)
{
    bits = (bits ^ (bits >> 16)) * 0x2c1b3c6du;
    bits = (bits ^ (bits >> 13)) * 0x297a2d39u;
    return bits ^ (bits >> 16);
}

static Particle born(Particle emitter, int step)
{
    const uint32_t first = scramble((uint32_t)emitter.emitter * 1024 + step);
    const uint32_t second = scramble(first);
    const vec3s in_cube =
        v3((float)(first & 1023), (float)((first >> 10) & 1023), (float)((first >> 20) & 1023));
    const vec3s direction = glms_vec3_normalize(glms_vec3_subs(in_cube, 511.5f));
    const float speed = spread * sqrtf((float)((second >> 16) + 1) / 65536);
    const uint32_t lives = SPARK_LONGEST_LIFE - SPARK_SHORTEST_LIFE + 1;
    Particle spark = emitter;

    /* Births are spread over the step, or the sparks would fly in sheets. */
    spark.velocity = vec3_along(emitter.velocity, direction, speed);
    spark.position = vec3_along(emitter.position, spark.velocity,
                                step_seconds * (float)((second >> 8) & 255) / 256);
    spark.life = (float)(SPARK_SHORTEST_LIFE + (second & 255) % lives);
    return spark;
}

static inline void age(Particle *spark)
{
    spark->velocity = glms_vec3_scale(spark->velocity, drag);
    spark->velocity.y -= gravity * step_seconds;
    spark->position = vec3_along(spark->position, spark->velocity, step_seconds);
    if (spark->position.y < 0) {
        spark->position.y *= -bounce;
        spark->velocity.y *= -bounce;
    }
    spark->life--;
}

void spark_pool_advance(SparkPool *pool)
{
    pool->step++;

    for (int i = 0; i < pool->slot_count; i++) {
        if (i % SPARK_LONGEST_LIFE == pool->step % SPARK_LONGEST_LIFE)
            pool->slots[i] = born(spark_emitter(i / SPARK_LONGEST_LIFE), pool->step);
        else if (pool->slots[i].life > 0)
            age(&pool->slots[i]);
    }
}

SparkPool spark_pool_create(Arena *arena, int sparks)
{
    const int emitters = (int)lround(sparks / ((SPARK_SHORTEST_LIFE + SPARK_LONGEST_LIFE) / 2.0));
    SparkPool pool = {.emitters = emitters, .slot_count = emitters * SPARK_LONGEST_LIFE};

    pool.slots = arena_alloc(arena, pool.slot_count, sizeof *pool.slots);
    while (pool.step < SPARK_LONGEST_LIFE)
        spark_pool_advance(&pool);
    return pool;
}

int spark_pool_alive(const SparkPool *pool)
{
    int alive = 0;

    for (int i = 0; i < pool->slot_count; i++)
        alive += pool->slots[i].life > 0;
    return alive;
}

ParticleList spark_pool_list(Arena *arena, const SparkPool *pool)
{
    ParticleList list = {arena_alloc(arena, pool->slot_count + pool->emitters, sizeof(Particle))};

    for (int emitter = 0; emitter < pool->emitters; emitter++) {
        const Particle *slots = pool->slots + (size_t)emitter * SPARK_LONGEST_LIFE;

        list.items[list.count++] = spark_emitter(emitter);
        for (int birth = pool->step; birth > pool->step - SPARK_LONGEST_LIFE; birth--) {
            if (slots[birth % SPARK_LONGEST_LIFE].life > 0)
                list.items[list.count++] = slots[birth % SPARK_LONGEST_LIFE];
        }
    }
    return list;
}

/* The first place of an emitter's family, or the list's end. */
static int family_start(ParticleList list, float emitter)
{
    int low = 0;
    int high = list.count;

    while (low < high) {
        const int middle = (low + high) / 2;

        if (list.items[middle].emitter < emitter)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

const Particle *particles_in_order_of(Arena *arena, const Particle *particles, ParticleList list)
{
    Particle *ordered = arena_alloc(arena, list.count, sizeof *ordered);

    FOR_EACH (const Particle, particle, particles, list.count) {
        float least_distance = INFINITY;
        int place = -1;

        for (int i = family_start(list, particle->emitter);
             i < list.count && list.items[i].emitter == particle->emitter; i++) {
            if (list.items[i].life != particle->life || ordered[i].life != 0)
                continue;

            const float distance = glms_vec3_distance2(list.items[i].position, particle->position);
            if (distance < least_distance) {
                least_distance = distance;
                place = i;
            }
        }
        if (place >= 0)
            ordered[place] = *particle;
    }
    return ordered;
}

void expect_particles(Stage *stage, const Particle *actual, const Particle *expected, int count)
{
    Tally lives = {0};
    Tally motions = {0};

    for (int i = 0; i < count; i++) {
        tally_add(&lives,
                  actual[i].life == expected[i].life && actual[i].emitter == expected[i].emitter);
        tally_add(&motions,
                  glms_vec3_distance(actual[i].position, expected[i].position) < 1e-4f &&
                      glms_vec3_distance(actual[i].velocity, expected[i].velocity) < 1e-3f);
    }

    /* Lives are whole numbers, but rounding can decide in which step a spark meets the ground. */
    expect_tally(stage, "particles' lives", lives, 0);
    expect_tally(stage, "particles' motions", motions, 0.005);
}

/* White at birth, then its nozzle's colour, and dimmer towards the end. */
static vec3s spark_color(const Particle *spark)
{
    const float heat = spark->life / SPARK_LONGEST_LIFE;
    const vec3s tint = palette_color((int)spark->emitter % SPARK_NOZZLES);

    return glms_vec3_scale(glms_vec3_lerp(tint, v3(1, 1, 1), 0.5f * heat * heat * heat),
                           glm_min(0.2f + 2.5f * heat, 1));
}

/* What the sparks add to a probe, and how many of them do. */
typedef struct Glow {
    vec3s light;
    int layers;
} Glow;

static void add_glow(Glow *glows, const Reference *reference, const SparkLook *look,
                     const Particle *spark)
{
    const vec4s center = reference_project(reference, spark->position);
    const vec3s color = glms_vec3_scale(spark_color(spark), look->brightness);
    const float radius = look->radius_pixels;
    const int stride = reference->stride;
    const int left = (int)glm_max(center.x - radius, 0) / stride;
    const int right = (int)glm_min(center.x + radius, (float)reference->width - 1) / stride;
    const int bottom = (int)glm_max(center.y - radius, 0) / stride;
    const int top = (int)glm_min(center.y + radius, (float)reference->height - 1) / stride;

    for (int row = bottom; row <= top; row++) {
        for (int column = left; column <= right; column++) {
            const vec2s offset = v2((float)(column * stride) + 0.5f - center.x,
                                    (float)(row * stride) + 0.5f - center.y);
            const float falloff = 1 - glms_vec2_norm2(offset) / (radius * radius);
            Glow *glow = &glows[row * reference->columns + column];

            if (falloff > 0) {
                glow->light = vec3_along(glow->light, color, falloff * falloff);
                glow->layers++;
            }
        }
    }
}

void expect_glow(Stage *stage, const SparkLook *look, ParticleList list, const Image *image)
{
    const Reference reference =
        reference_create(stage->arena, &look->camera, image->width, image->height);
    Glow *glows = arena_alloc(stage->arena, reference.count, sizeof *glows);
    Tally lit = {0};
    Tally dark = {0};

    for (int i = 0; i < list.count; i++) {
        if (list.items[i].life > 0)
            add_glow(glows, &reference, look, &list.items[i]);
    }

    for (int i = 0; i < reference.count; i++) {
        /* Each blend may round by up to a level. A probe says nothing where half of its light
         * would do within that, or would fill every channel too. */
        const float tolerance = (float)(2 + glows[i].layers) / 255;
        const vec3s expected = glms_vec3_add(screen_background, glows[i].light);
        const bool telling =
            glms_vec3_max(glows[i].light) > 2 * tolerance && glms_vec3_min(expected) < 1;

        if (telling || glows[i].layers == 0)
            tally_color(telling ? &lit : &dark, image, reference.probes[i].x, reference.probes[i].y,
                        expected, tolerance);
    }
    expect_tally(stage, "probes of the sparks", lit, 0.02);
    expect_tally(stage, "probes between the sparks", dark, 0.002);
}
