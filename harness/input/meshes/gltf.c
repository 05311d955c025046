/* The scene of a glTF file, as it stands before any animation. */
#include "harness/input/meshes/affine.h"
#include "harness/input/meshes/gltf_file.h"

#include <string.h>

enum {
    MAX_DEPTH = 1000
};

typedef enum Mode {
    MODE_POINTS,
    MODE_LINES,
    MODE_LINE_LOOP,
    MODE_LINE_STRIP,
    MODE_TRIANGLES,
    MODE_TRIANGLE_STRIP,
    MODE_TRIANGLE_FAN,
} Mode;

typedef struct Scene {
    Gltf gltf;
    Affine *worlds; /* of each node */
    bool *reached;
    int *shown; /* the nodes, in the order in which they were reached */
    int shown_count;
} Scene;

typedef struct Primitive {
    const Scene *scene;
    const Gltf *gltf;
    Arena *arena;
    const cJSON *json;
    const cJSON *attributes;
    Corner *vertices;
    int vertex_count;
    Accessor indices;
    Mode mode;
    bool has_normals;
} Primitive;

static Affine local_transform(const Gltf *gltf, const cJSON *node)
{
    double translation[3] = {0};
    double rotation[4] = {0, 0, 0, 1};
    double scale[3] = {1, 1, 1};
    double numbers[16] = {0};

    gltf_vector(gltf, json_get(node, "translation"), translation, 3);
    gltf_vector(gltf, json_get(node, "rotation"), rotation, 4);
    gltf_vector(gltf, json_get(node, "scale"), scale, 3);
    gltf_vector(gltf, json_get(node, "matrix"), numbers, 16);

    Affine affine = affine_of(translation, rotation, scale);
    if (json_get(node, "matrix"))
        memcpy(&affine, numbers, sizeof affine);
    return affine;
}

static void place_nodes(Scene *scene, const cJSON *references, const Affine *parent, int depth)
{
    const Gltf *gltf = &scene->gltf;
    const cJSON *list = json_expect(&gltf->document, references, JSON_ARRAY) ? references : NULL;
    const cJSON *reference = NULL;

    cJSON_ArrayForEach (reference, list) {
        const int index = gltf_index(gltf, GLTF_NODES, reference);
        if (index < 0)
            return;
        if (scene->reached[index] || depth == MAX_DEPTH) {
            json_problem(&gltf->document, reference,
                         "this node has two parents, is its own, or lies over %d deep", MAX_DEPTH);
            return;
        }

        const cJSON *node = gltf->items[GLTF_NODES][index];
        const Affine local = local_transform(gltf, node);

        scene->reached[index] = true;
        scene->shown[scene->shown_count++] = index;
        scene->worlds[index] = affine_product(parent, &local);
        place_nodes(scene, json_get(node, "children"), &scene->worlds[index], depth + 1);
    }
}

static Accessor attribute(const Primitive *primitive, const cJSON *holder, const char *name,
                          int components)
{
    return gltf_accessor(primitive->gltf, primitive->arena, json_get(holder, name), components,
                         primitive->vertex_count);
}

/* Quantised coordinates get their scale from the material. glTF's v runs down a picture, and ours
 * up.
 */
static void read_uvs(const Primitive *primitive)
{
    const Gltf *gltf = primitive->gltf;
    const Accessor uvs = attribute(primitive, primitive->attributes, "TEXCOORD_0", 2);
    const cJSON *material =
        uvs.numbers ? gltf_item(gltf, GLTF_MATERIALS, json_get(primitive->json, "material")) : NULL;
    const cJSON *transform =
        gltf_extension(json_get(json_get(material, "pbrMetallicRoughness"), "baseColorTexture"),
                       "KHR_texture_transform");
    const double angle = json_number(&gltf->document, transform, "rotation", 0);
    double offset[2] = {0};
    double scale[2] = {1, 1};

    gltf_vector(gltf, json_get(transform, "offset"), offset, 2);
    gltf_vector(gltf, json_get(transform, "scale"), scale, 2);
    for (size_t i = 0; uvs.numbers && i < (size_t)primitive->vertex_count; i++) {
        const double u = uvs.numbers[2 * i] * scale[0];
        const double v = uvs.numbers[2 * i + 1] * scale[1];

        primitive->vertices[i].uv[0] = (float)(offset[0] + u * cos(angle) + v * sin(angle));
        primitive->vertices[i].uv[1] = (float)(1 - (offset[1] - u * sin(angle) + v * cos(angle)));
    }
}

/* Of the primitive itself, or of one of its morph targets. */
static void add_shape(const Primitive *primitive, const cJSON *holder, double weight)
{
    const Accessor positions = attribute(primitive, holder, "POSITION", 3);
    const Accessor normals = attribute(primitive, holder, "NORMAL", 3);

    for (int i = 0; i < 3 * primitive->vertex_count; i++) {
        Corner *vertex = &primitive->vertices[i / 3];

        vertex->position[i % 3] += positions.numbers ? weight * positions.numbers[i] : 0;
        vertex->normal[i % 3] += normals.numbers ? (float)(weight * normals.numbers[i]) : 0;
    }
}

static void morph(const Primitive *primitive, const cJSON *weights)
{
    const cJSON *targets = json_get(primitive->json, "targets");
    const cJSON *weight = weights ? weights->child : NULL;

    for (const cJSON *target = targets ? targets->child : NULL; target && weight;
         target = target->next, weight = weight->next) {
        if (json_expect(&primitive->gltf->document, weight, JSON_NUMBER) &&
            weight->valuedouble != 0)
            add_shape(primitive, target, weight->valuedouble);
    }
}

static Affine *joint_transforms(const Primitive *primitive, const cJSON *skin, int count)
{
    const Accessor binds = gltf_accessor(primitive->gltf, primitive->arena,
                                         json_get(skin, "inverseBindMatrices"), 16, count);
    Affine *transforms = arena_alloc(primitive->arena, count + 1, sizeof *transforms);
    const cJSON *joint = json_get(skin, "joints")->child;

    for (size_t i = 0; joint; i++, joint = joint->next) {
        const int node = gltf_index(primitive->gltf, GLTF_NODES, joint);
        Affine bind = affine_identity;

        if (binds.numbers)
            memcpy(&bind, binds.numbers + 16 * i, sizeof bind);
        if (node >= 0)
            transforms[i] = affine_product(&primitive->scene->worlds[node], &bind);
    }
    return transforms;
}

/* Returns whether it has joints, which then place it without its node. */
static bool apply_skin(const Primitive *primitive, const cJSON *skin)
{
    const int count = cJSON_GetArraySize(json_get(skin, "joints"));
    if (count == 0 || !json_get(primitive->attributes, "JOINTS_0"))
        return false;

    const Affine *transforms = joint_transforms(primitive, skin, count);
    Affine *blends = arena_alloc(primitive->arena, primitive->vertex_count, sizeof *blends);

    for (int set = 0;; set++) {
        const Accessor joints = attribute(primitive, primitive->attributes,
                                          arena_printf(primitive->arena, "JOINTS_%d", set), 4);
        const Accessor weights = attribute(primitive, primitive->attributes,
                                           arena_printf(primitive->arena, "WEIGHTS_%d", set), 4);
        if (!joints.numbers || !weights.numbers)
            break;

        for (int i = 0; i < 4 * primitive->vertex_count; i++) {
            if (!(joints.numbers[i] >= 0 && joints.numbers[i] < count))
                return json_problem(&primitive->gltf->document, primitive->json,
                                    "a vertex names the joint %g, and the skin has %d",
                                    joints.numbers[i], count);
            for (int k = 0; k < 16; k++)
                blends[i / 4].columns[k / 4][k % 4] +=
                    weights.numbers[i] * transforms[(int)joints.numbers[i]].columns[k / 4][k % 4];
        }
    }

    for (int i = 0; i < primitive->vertex_count; i++)
        primitive->vertices[i] = affine_apply(&blends[i], primitive->vertices[i]);
    return true;
}

/* Which of `count` indices a corner of the nth point, line or triangle has. */
static int place_of(Mode mode, int nth, int corner, int count)
{
    switch (mode) {
    case MODE_LINES:
        return 2 * nth + corner;
    case MODE_TRIANGLES:
        return 3 * nth + corner;
    case MODE_TRIANGLE_STRIP:
        return nth + (nth % 2 && corner > 0 ? 3 - corner : corner);
    case MODE_TRIANGLE_FAN:
        return corner == 2 ? 0 : nth + 1 + corner;
    default:
        return (nth + corner) % count;
    }
}

/* Without normals of its own, glTF wants a triangle flat. */
static void add_copy(const Primitive *primitive, const Affine *world)
{
    MeshBuilder *builder = primitive->gltf->file->builder;
    const Mode mode = primitive->mode;
    const int count =
        primitive->indices.numbers ? primitive->indices.count : primitive->vertex_count;
    const int totals[] = {count, count / 2, count, count - 1, count / 3, count - 2, count - 2};
    const int each = mode == MODE_POINTS ? 1 : mode < MODE_TRIANGLES ? 2 : 3;
    const bool mirrors = each == 3 && affine_mirrors(world);

    for (int nth = 0; nth < totals[mode] && !builder->is_full && each >= builder->corners_each;
         nth++) {
        Corner corners[3] = {0};

        for (int i = 0; i < each; i++) {
            const int place = place_of(mode, nth, mirrors ? (3 - i) % 3 : i, count);
            const int index =
                primitive->indices.numbers ? (int)primitive->indices.numbers[place] : place;

            corners[i] = affine_apply(world, primitive->vertices[index]);
        }
        for (int i = 0; i < 3 && each == 3 && !primitive->has_normals; i++)
            face_normal(corners, corners[i].normal);
        builder_add(builder, corners, each);
    }
}

static void add_copies(const Primitive *primitive, const cJSON *node, const Affine *world)
{
    static const char *const names[] = {"TRANSLATION", "ROTATION", "SCALE"};
    static const int sizes[] = {3, 4, 3};
    static const double neutral[][4] = {{0, 0, 0}, {0, 0, 0, 1}, {1, 1, 1}};
    const cJSON *holder = json_get(gltf_extension(node, "EXT_mesh_gpu_instancing"), "attributes");
    const cJSON *first = gltf_item(primitive->gltf, GLTF_ACCESSORS, holder ? holder->child : NULL);
    const int count = first && json_get(first, "count") ? json_get(first, "count")->valueint : 1;
    Accessor parts[COUNT_OF(names)];

    for (int i = 0; i < COUNT_OF(names); i++)
        parts[i] = gltf_accessor(primitive->gltf, primitive->arena, json_get(holder, names[i]),
                                 sizes[i], count);

    for (int copy = 0;
         copy < count && copy <= MESH_MAX_PRIMITIVES && gltf_is_sound(primitive->gltf); copy++) {
        const double *values[COUNT_OF(names)];

        for (int i = 0; i < COUNT_OF(names); i++)
            values[i] = parts[i].numbers ? parts[i].numbers + (size_t)sizes[i] * copy : neutral[i];

        const Affine own = affine_of(values[0], values[1], values[2]);
        const Affine whole = affine_product(world, &own);
        add_copy(primitive, &whole);
    }
}

static void read_topology(Primitive *primitive)
{
    const Document *document = &primitive->gltf->document;
    const cJSON *given = json_optional(document, primitive->json, "mode", JSON_NUMBER);
    double mode = MODE_TRIANGLES;

    primitive->mode =
        !given || json_to_whole(document, given, MODE_POINTS, MODE_TRIANGLE_FAN, &mode)
            ? (Mode)mode
            : MODE_TRIANGLES;
    primitive->indices = gltf_accessor(primitive->gltf, primitive->arena,
                                       json_get(primitive->json, "indices"), 1, 0);
    FOR_EACH (const double, index, primitive->indices.numbers, primitive->indices.count) {
        if (!(*index >= 0 && *index < primitive->vertex_count)) {
            json_problem(document, primitive->json, "it has the index %g, and %d vertices", *index,
                         primitive->vertex_count);
            return;
        }
    }
}

/* `node` may be NULL. A primitive without positions is not drawn. */
static void add_primitive(const Scene *scene, const cJSON *node, const cJSON *mesh,
                          const cJSON *json, const Affine *world)
{
    const Gltf *gltf = &scene->gltf;
    Arena scratch = {0};
    Primitive primitive = {.scene = scene,
                           .gltf = gltf,
                           .arena = &scratch,
                           .json = json,
                           .attributes = json_get(json, "attributes")};

    primitive.vertex_count = attribute(&primitive, primitive.attributes, "POSITION", 3).count;
    primitive.vertices = arena_alloc(&scratch, primitive.vertex_count + 1, sizeof(Corner));
    primitive.has_normals = json_get(primitive.attributes, "NORMAL") != NULL;
    FOR_EACH (Corner, vertex, primitive.vertices, primitive.vertex_count)
        *vertex = corner_at((double[3]){0});

    if (primitive.vertex_count > 0) {
        add_shape(&primitive, primitive.attributes, 1);
        morph(&primitive, json_get(json_get(node, "weights") ? node : mesh, "weights"));
        read_uvs(&primitive);
        read_topology(&primitive);

        const bool is_skinned =
            apply_skin(&primitive, gltf_item(gltf, GLTF_SKINS, json_get(node, "skin")));
        add_copies(&primitive, node, is_skinned ? &affine_identity : world);
    }
    arena_free(&scratch);
}

static void add_mesh(const Scene *scene, const cJSON *node, const cJSON *mesh, const Affine *world)
{
    const cJSON *primitives = json_optional(&scene->gltf.document, mesh, "primitives", JSON_ARRAY);
    const cJSON *primitive = NULL;

    cJSON_ArrayForEach (primitive, primitives)
        add_primitive(scene, node, mesh, primitive, world);
}

/* In version 1 a node has a list of meshes. */
static void add_node(const Scene *scene, int index)
{
    const Gltf *gltf = &scene->gltf;
    const cJSON *node = gltf->items[GLTF_NODES][index];
    const cJSON *meshes = json_get(node, "meshes");
    const cJSON *reference = NULL;

    add_mesh(scene, node, gltf_item(gltf, GLTF_MESHES, json_get(node, "mesh")),
             &scene->worlds[index]);
    cJSON_ArrayForEach (reference, meshes)
        add_mesh(scene, node, gltf_item(gltf, GLTF_MESHES, reference), &scene->worlds[index]);
}

/* A file without a scene is a library of meshes, and each is taken as it is. */
bool gltf_read(const MeshFile *file)
{
    Arena *arena = file->builder->arena;
    Scene scene = {0};
    const Gltf *gltf = &scene.gltf;

    if (!gltf_open(&scene.gltf, file))
        return false;

    const cJSON *chosen = gltf_item(gltf, GLTF_SCENES, json_get(gltf->document.root, "scene"));
    if (!chosen && gltf->counts[GLTF_SCENES] > 0)
        chosen = gltf->items[GLTF_SCENES][0];

    scene.worlds = arena_alloc(arena, gltf->counts[GLTF_NODES], sizeof *scene.worlds);
    scene.reached = arena_alloc(arena, gltf->counts[GLTF_NODES], sizeof *scene.reached);
    scene.shown = arena_alloc(arena, gltf->counts[GLTF_NODES], sizeof *scene.shown);
    FOR_EACH (Affine, world, scene.worlds, gltf->counts[GLTF_NODES])
        *world = affine_identity;
    place_nodes(&scene, json_get(chosen, "nodes"), &affine_identity, 0);

    for (int i = 0; i < scene.shown_count; i++)
        add_node(&scene, scene.shown[i]);
    for (int i = 0; !chosen && i < gltf->counts[GLTF_MESHES]; i++)
        add_mesh(&scene, NULL, gltf->items[GLTF_MESHES][i], &affine_identity);
    return gltf_is_sound(gltf);
}
