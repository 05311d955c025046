/* What the formats' specifications ask for. test_mesh_files has how their text may be saved. */
#include "tests/unit/scratch_files.h"

#include "harness/input/meshes/mesh_file.h"
#include "harness/input/shaders/data_file.h"

static const Mesh *load(const char *name, const char *text)
{
    return mesh_load(&arena, put_bytes(name, text, strlen(text)), &problems);
}

/* The buffer of every glTF here. Each part is a view, and most are an accessor too. */
static const struct {
    float square[12];
    int16_t short_square[16];
    uint16_t uvs[8];
    int8_t normals[16];
    uint8_t indices[8];
    float moves[6];
    uint8_t joints[16];
    uint8_t weights[16];
} data = {
    {0, 0, 0, 2, 0, 0, 0, 2, 0, 2, 2, 0},
    {0, 0, 0, 0, 2, 0, 0, 0, 0, 2, 0, 0, 2, 2, 0, 0},
    {0, 0, 65535, 0, 0, 65535, 65535, 65535},
    {0, 0, 127, 0, 0, 0, 127, 0, 0, 0, 127, 0, -128, 0, 127, 0},
    {0, 1, 2, 2, 1, 3, 3},
    {0, 0, 0, 6, 0, 0},
    {0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0, 1},
    {255, 0, 0, 0, 255, 0, 0, 0, 255, 0, 0, 0, 255},
};

static const char buffers[] =
    "'buffers':[{'byteLength':176}],'bufferViews':[{'buffer':0,'byteLength':48},"
    "{'buffer':0,'byteOffset':48,'byteLength':32,'byteStride':8},{'buffer':0,'byteOffset':80,'"
    "byteLength':96},"
    "{'buffer':0,'byteOffset':96,'byteLength':16,'byteStride':4}],'accessors':["
    "{'bufferView':0,'componentType':5126,'count':4,'type':'VEC3'},"
    "{'bufferView':1,'componentType':5122,'count':4,'type':'VEC3'},"
    "{'bufferView':2,'componentType':5123,'normalized':true,'count':4,'type':'VEC2'},"
    "{'bufferView':3,'componentType':5120,'normalized':true,'count':4,'type':'VEC3'},"
    "{'bufferView':2,'byteOffset':32,'componentType':5121,'count':6,'type':'SCALAR'},"
    "{'bufferView':2,'byteOffset':40,'componentType':5126,'count':2,'type':'VEC3'},"
    "{'componentType':5126,'count':4,'type':'VEC3','sparse':{'count':1,'indices':{'bufferView':2,"
    "'byteOffset':38,'componentType':5121},'values':{'bufferView':2,'byteOffset':52}}},"
    "{'bufferView':2,'byteOffset':64,'componentType':5121,'count':4,'type':'VEC4'},"
    "{'bufferView':2,'byteOffset':80,'componentType':5121,'normalized':true,'count':4,'type':'VEC4'"
    "},"
    "{'bufferView':0,'componentType':5126,'count':5,'type':'VEC3'}]";

static Bytes glb_of(const char *nodes, const char *primitive, const char *more)
{
    const char *json = requoted(arena_printf(&arena,
                                             "{'asset':{'version':'2.0'},%s,'scenes':[{'nodes':[0]}"
                                             "],'nodes':[%s],'meshes':[{'primitives':[{%s}]}]%s}",
                                             buffers, nodes, primitive, more));
    const uint32_t header[] = {0x46546c67, 2, 0, (uint32_t)strlen(json), 0x4e4f534a};
    Text file = {0};

    text_add_bytes(&file, header, sizeof header);
    text_add(&file, json);
    text_add_bytes(&file, (uint32_t[]){sizeof data, 0x4e4942}, 8);
    text_add_bytes(&file, &data, sizeof data);

    const size_t size = file.length;
    return (Bytes){text_finish(&file, &arena), size};
}

static const Mesh *gltf(const char *nodes, const char *primitive, const char *more)
{
    const Bytes file = glb_of(nodes, primitive, more);
    return mesh_load(&arena, put_bytes("a.glb", file.data, file.size), &problems);
}

static const char one_node[] = "{'mesh':0}";
static const char square[] = "'attributes':{'POSITION':0},'indices':4";

/* Of the front sides, seen along -z. */
static double area_of(const Mesh *mesh, bool signs)
{
    double area = 0;

    assert_string_equal(take_problems(), "");
    for (size_t i = 0; i < (size_t)mesh->triangle_count; i++) {
        const vec3s first = mesh->vertices[mesh->indices[3 * i]].position;
        const float twice =
            glms_vec3_cross(glms_vec3_sub(mesh->vertices[mesh->indices[3 * i + 1]].position, first),
                            glms_vec3_sub(mesh->vertices[mesh->indices[3 * i + 2]].position, first))
                .z;
        area += (signs ? twice : fabsf(twice)) / 2;
    }
    return area;
}

/* A rectangle so many times as wide as high, in the unit sphere. */
static double rectangle(double ratio)
{
    return 4 * ratio / (1 + ratio * ratio);
}

TEST(accessors_of_integers_give_what_floats_would)
{
    const Mesh *mesh =
        gltf(one_node, "'attributes':{'POSITION':1,'TEXCOORD_0':2,'NORMAL':3},'indices':4",
             ",'extensionsRequired':['KHR_mesh_quantization']");

    assert_close(area_of(mesh, true), rectangle(1), 1e-6);
    assert_true(mesh->vertices[1].uv.x == 1 && mesh->vertices[1].uv.y == 1 &&
                mesh->vertices[2].uv.y == 0);
    assert_close(mesh->vertices[3].normal.x, -sqrt(0.5), 1e-6);
}

TEST(a_mirror_keeps_faces_and_normals_outward_and_a_far_place_keeps_precision)
{
    const Mesh *mesh =
        gltf("{'children':[1],'translation':[5e12,4e9,0]},{'mesh':0,'scale':[-3,1,1]}",
             "'attributes':{'POSITION':0,'NORMAL':3},'indices':4", "");

    assert_close(area_of(mesh, true), rectangle(3), 1e-6);
    assert_close(mesh->vertices[3].normal.x, sqrt(0.1), 1e-6);
    assert_close(mesh->vertices[3].normal.z, sqrt(0.9), 1e-6);
    assert_close(area_of(gltf("{'mesh':0,'rotation':[0,1,0,0]}", square, ""), true), -2, 1e-6);

    assert_close(area_of(load("a.obj", "v 5000000.01 0 0\nv 5000000.04 0 0\nv 5000000.04 .01 0\nv "
                                       "5000000.01 .01 0\nf -4 -3 -2 -1"),
                         true),
                 rectangle(3), 1e-6);
    assert_close(
        area_of(load("a.ply",
                     "ply\nformat ascii 1.0\nelement vertex 4\nproperty float x\nproperty float "
                     "y\nproperty float z\n"
                     "element tristrips 1\nproperty list int int vertex_indices\nend_header\n"
                     "5000000.01 0 0\n5000000.04 0 0\n5000000.01 .01 0\n5000000.04 .01 0\n5 0 1 2 "
                     "3 -1\n"),
                true),
        rectangle(3), 1e-6);
}

TEST(each_mode_gives_its_primitives)
{
    static const int counts[][2] = {{0, 0}, {2, 0}, {4, 0}, {3, 0}, {0, 1}, {0, 2}, {0, 2}};

    for (int mode = 0; mode < COUNT_OF(counts); mode++) {
        const Mesh *mesh =
            gltf(one_node, arena_printf(&arena, "'attributes':{'POSITION':0},'mode':%d", mode), "");

        assert_int_equal(mesh->line_count, counts[mode][0]);
        assert_int_equal(mesh->triangle_count, counts[mode][1]);
        assert_close(area_of(mesh, true), mode == 4 ? 1 : mode == 5 ? 2 : 0, 1e-6);
    }
}

TEST(instances_morph_targets_and_skins_are_applied)
{
    const Mesh *two =
        gltf("{'mesh':0,'extensions':{'EXT_mesh_gpu_instancing':{'attributes':{'TRANSLATION':5}}}}",
             square, "");
    const Mesh *morphed =
        gltf("{'mesh':0,'weights':[0.5]}",
             "'attributes':{'POSITION':0},'indices':4,'targets':[{'POSITION':6}]", "");
    const Mesh *skinned =
        gltf("{'children':[1,2]},{'mesh':0,'skin':0,'scale':[9,1,1]},{'translation':[4,0,0]}",
             "'attributes':{'POSITION':0,'JOINTS_0':7,'WEIGHTS_0':8},'indices':4",
             ",'skins':[{'joints':[0,2]}]");

    assert_close(area_of(two, true), rectangle(4) / 2, 1e-6);
    assert_close(area_of(morphed, true), 0.7 * rectangle(2.5), 1e-6);
    assert_close(area_of(skinned, true), rectangle(3), 1e-6);
}

TEST(what_cannot_be_drawn_is_refused_by_name)
{
    assert_null(gltf(one_node, square,
                     ",'extensionsRequired':['KHR_materials_unlit','KHR_draco_mesh_compression']"));
    assert_contains(take_problems(), "the extension KHR_draco_mesh_compression");
    assert_null(gltf("{'children':[0]}", square, ""));
    assert_contains(take_problems(), "is its own");
    assert_null(gltf(one_node, "'attributes':{'POSITION':9}", ""));
    assert_contains(take_problems(), "beyond their buffer view");
    assert_null(gltf(one_node, "'attributes':{'POSITION':5},'indices':4", ""));
    assert_contains(take_problems(), "the index 2, and 2 vertices");
}

TEST(a_damaged_file_gives_a_sound_mesh_or_a_problem)
{
    const Bytes whole = glb_of("{'mesh':0,'skin':0,'weights':[1]}",
                               "'attributes':{'POSITION':1,'NORMAL':3,'JOINTS_0':7,'WEIGHTS_0':8},'"
                               "indices':4,'targets':[{'POSITION':6}]",
                               ",'skins':[{'joints':[0,0]}]");
    const char *path = put_bytes("a.glb", "", 0);
    Random random = {31};

    for (int trial = 0; trial < 1000; trial++) {
        char *copy = memcpy(arena_alloc(&arena, whole.size, 1), whole.data, whole.size);
        size_t at = random_below(&random, (int)whole.size);

        at += strcspn(whole.data + at, "0123456789");
        copy[at < whole.size ? at : 0] = (char)('0' + random_below(&random, 10));
        file_write(path, copy, whole.size - (trial % 8 ? 0 : random_below(&random, 200)),
                   WRITE_REPLACE, &problems);

        const Mesh *mesh = mesh_load(&arena, path, &problems);
        assert_true(!mesh == (*take_problems() != '\0'));
        for (int i = 0; mesh && i < 3 * mesh->triangle_count; i++)
            assert_true(glms_vec3_norm(mesh->vertices[mesh->indices[i]].position) < 1.001);
    }
}

TEST(a_concave_polygon_is_covered_once)
{
    Random random = {7};

    for (int trial = 0; trial < 200; trial++) {
        const int count = 4 + trial % 12;
        const double way = trial % 2 ? 1 : -1;
        Text text = {0};

        for (int i = 0; i < count; i++) {
            const double radius = random_between(&random, 0.2F, 1);
            text_printf(&text, "v %f %f 0\n", radius * cos(2 * M_PI * i / count),
                        way * radius * sin(2 * M_PI * i / count));
        }
        for (int i = 0; i <= count; i++)
            text_printf(&text, i ? " %d" : "f", i);

        const Mesh *mesh = load("a.obj", text_finish(&text, &arena));
        assert_int_equal(mesh->triangle_count, count - 2);
        assert_close(area_of(mesh, false), way * area_of(mesh, true), 1e-5);
    }
}

static const DataFile *table(const char *text)
{
    return data_file_load(&arena, put_bytes("a.csv", text, strlen(text)), &problems);
}

TEST(a_table_is_the_same_however_it_is_saved)
{
    static const char *const forms[][3] = {{"", ",", "\n"},
                                           {" ", "  ", " \r\n"},
                                           {"\"", "\";\"", "\";\n\n"},
                                           {"", "\t", " # note\n"},
                                           {"", ", ", "\n"}};
    Random random = {3};

    for (int trial = 0; trial < 100; trial++) {
        const char *const *form = forms[trial % COUNT_OF(forms)];
        double numbers[6];
        Text text = {0};

        text_add(&text, trial % 2 ? "\xef\xbb\xbfStars\nx,y\n" : "");
        for (int i = 0; i < COUNT_OF(numbers); i++)
            numbers[i] = random_normal(&random) * pow(10, trial % 9 - 4);
        for (int i = 0; i < COUNT_OF(numbers); i += 2)
            text_printf(&text, "%s%.17g%s%.17g%s", form[0], numbers[i], form[1], numbers[i + 1],
                        form[2]);

        const DataFile *read = table(text_finish(&text, &arena));
        assert_string_equal(take_problems(), "");
        assert_true(read->columns == 2 && read->number_count == COUNT_OF(numbers));
        assert_memory_equal(read->numbers, numbers, sizeof numbers);
    }

    assert_null(table("1,2\n3\n"));
    assert_contains(take_problems(), "a.csv:2: this row has 1 number, and those above it 2");
    assert_null(table("1,2,3\n4,,6\n"));
    assert_contains(take_problems(), "a.csv:2: expected a number");
    assert_null(table("1,2\n#N/A,4\n"));
    assert_contains(take_problems(), "a.csv:2: expected a number, not \"#N/A\"");

    assert_null(table("1,2\n3,\"1,250\"\n"));
    assert_contains(take_problems(), "a.csv:2: a comma in a number may mark");
    assert_null(table("0,5;1.250\n"));
    assert_contains(take_problems(), "a.csv:1: a comma in a number may mark");
    assert_close(table("0,5;1,250\n")->numbers[1], 1.25, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RUN_IN_FOLDER(accessors_of_integers_give_what_floats_would),
        RUN_IN_FOLDER(a_mirror_keeps_faces_and_normals_outward_and_a_far_place_keeps_precision),
        RUN_IN_FOLDER(each_mode_gives_its_primitives),
        RUN_IN_FOLDER(instances_morph_targets_and_skins_are_applied),
        RUN_IN_FOLDER(what_cannot_be_drawn_is_refused_by_name),
        RUN_IN_FOLDER(a_damaged_file_gives_a_sound_mesh_or_a_problem),
        RUN_IN_FOLDER(a_concave_polygon_is_covered_once),
        RUN_IN_FOLDER(a_table_is_the_same_however_it_is_saved),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
