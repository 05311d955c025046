/* How mesh files may be saved, and their flaws. test_meshes has what their formats ask for. */
#include "tests/unit/scratch_files.h"

#include "harness/input/meshes/mesh_file.h"

#include <stdio.h>
#include <stdlib.h>

static const char square_obj[] =
    "v 0.5 0 0\nv 4 0 0\nv 4 3 0\nv 0 3 1\nv 9 9 9\nf 1 2 3\nf 1 3 4\n";
static const char ply_elements[] =
    "element vertex 3\nproperty float x\nproperty float y\nproperty float z\nelement face 1\n"
    "property list uchar int vertex_indices\nend_header\n";

static const char *triangle_ply(void)
{
    return arena_printf(&arena, "ply\nformat ascii 1.0\n%s0 0 0\n4 0 0\n0 4 0\n3 0 1 2\n",
                        ply_elements);
}

static const char *triangle_gltf(const char *uri, const char *scale)
{
    return requoted(arena_printf(
        &arena,
        "{'asset': {'version': '2.0'}, 'scene': 0, 'scenes': [{'nodes': [0]}],\n"
        "'nodes': [{'mesh': 0, 'scale': [%s, 1, 1]}], 'meshes': [{'primitives': [{'attributes': "
        "{'POSITION': 0}}]}],\n'accessors': [{'bufferView': 0, 'count': 3, 'componentType': 5126, "
        "'type': 'VEC3'}],\n'bufferViews': [{'buffer': 0, 'byteLength': 36}], 'buffers': [{'uri': "
        "'%s', 'byteLength': 36}]}\n",
        scale, uri));
}

/* A triangle in the plane z = 0 without normals, in each format. */
TEST(a_mesh_is_fitted_and_given_normals)
{
    static const float corners[] = {0, 0, 0, 4, 0, 0, 0, 4, 0};
    const char *paths[] = {
        put("a.OBJ", "v 0 0 0\nv 4 0 0\nv 0 4 0\nv 90 0 0\nf 1 2 3\nl 1 4\n"),
        put("a.ply", triangle_ply()),
        put("a.gltf", triangle_gltf("a.bin", "1")),
    };

    put_bytes("a.bin", corners, sizeof corners);
    for (int i = 0; i < COUNT_OF(paths); i++) {
        const Mesh *mesh = mesh_load(&arena, paths[i], &problems);

        assert_string_equal(take_problems(), "");
        assert_int_equal(mesh->triangle_count, 1);
        FOR_EACH (const Vertex, vertex, mesh->vertices, mesh->vertex_count) {
            assert_close(glms_vec3_norm(vertex->position), 1, 1e-6);
            assert_close(vertex->normal.z, 1, 1e-6);
        }
    }
}

static void assert_same_mesh(const char *path, const Mesh *expected)
{
    const Mesh *mesh = mesh_load(&arena, path, &problems);

    assert_string_equal(take_problems(), "");
    assert_int_equal(mesh->vertex_count, expected->vertex_count);
    assert_memory_equal(mesh->vertices, expected->vertices, mesh->vertex_count * sizeof(Vertex));
}

/* With other blanks and line ends, after a byte order mark, in UTF-8 or in UTF-16. */
static const char *put_resaved(const char *name, const char *text, bool wide, Random *random)
{
    static const char *const blanks[] = {" ", "\t", "  "};
    static const char *const ends[] = {"\n", "\r\n", "\r", " \n\n", "\n  "};
    Text saved = {0};

    text_add(&saved, wide ? "\xff\xfe" : "\xef\xbb\xbf");
    for (const char *at = text; *at; at++) {
        const char *piece = *at == ' '    ? blanks[random_below(random, COUNT_OF(blanks))]
                            : *at == '\n' ? ends[random_below(random, COUNT_OF(ends))]
                                          : arena_printf(&arena, "%c", *at);
        for (; *piece; piece++)
            text_add_bytes(&saved, (const char[]){*piece, 0}, wide ? 2 : 1);
    }

    const size_t size_bytes = saved.length;
    return put_bytes(name, text_finish(&saved, &arena), size_bytes);
}

TEST(a_mesh_is_the_same_however_its_text_is_saved)
{
    static const float corners[] = {0, 0, 0, 4, 0, 0, 0, 4, 0};
    const char *const files[][2] = {{"a.obj", square_obj},
                                    {"a.ply", triangle_ply()},
                                    {"a.gltf", triangle_gltf("a%20b.bin", "2")}};
    const Mesh *meshes[COUNT_OF(files)];
    Random random = {5};

    put_bytes("a b.bin", corners, sizeof corners);
    for (int i = 0; i < COUNT_OF(files); i++) {
        meshes[i] = mesh_load(&arena, put(files[i][0], files[i][1]), &problems);
        for (int round = 0; round < 4; round++)
            assert_same_mesh(put_resaved(files[i][0], files[i][1], round % 2, &random), meshes[i]);
    }

    assert_same_mesh(put("a.obj", "v .5 0 0 # first\nv 4,0 0 0\nv\xc2\xa0"
                                  "4 \\\n3 0\nv 0 3 1 1\nv 9 9 9\n"
                                  "f 1 2 3 # one\nf 1 3 4"),
                     meshes[0]);
    assert_same_mesh(put("a.gltf", triangle_gltf("a%20%62.bin", "2")), meshes[2]);
}

TEST(a_binary_ply_may_start_with_any_byte_and_is_never_read_in_part)
{
    /* The first float is a little more than 0.5, and its first byte is that of a line end. */
    static const char data[] = "\n\0\0\x3f\0\0\0\0\0\0\0\0"
                               "\0\0\x80\x40\0\0\0\0\0\0\0\0"
                               "\0\0\0\0\0\0\x80\x40\0\0\0\0"
                               "\3\0\0\0\0\1\0\0\0\2\0\0\0";
    Random random = {6};
    Text text = {0};

    text_printf(&text, "ply\nformat binary_little_endian 1.0\n%s", ply_elements);
    text_add_bytes(&text, data, sizeof data - 1);

    const Mesh *mesh = mesh_load(&arena, put_bytes("a.ply", text.data, text.length), &problems);
    assert_string_equal(take_problems(), "");
    assert_close(mesh->vertices[0].normal.z, 1, 1e-6);

    for (int i = 0; i < 20; i++) {
        const size_t cut = text.length - 1 - random_below(&random, sizeof data - 1);

        assert_null(mesh_load(&arena, put_bytes("a.ply", text.data, cut), &problems));
        assert_contains(take_problems(), "may be cut short");
    }
    text_free(&text);
}

TEST(a_flaw_in_the_text_of_a_mesh_is_refused_with_its_line)
{
    const char *ply = triangle_ply();

    assert_null(mesh_load(&arena, put("a.obj", "v 0 0 0\n\nv 1 O 0\n"), &problems));
    assert_contains(take_problems(), "a.obj:3: expected a number, not \"O\"");
    assert_null(mesh_load(&arena, put_bytes("a.ply", ply, strlen(ply) - 3), &problems));
    assert_contains(take_problems(), "a.ply:13: face 1 of 1 lacks values");
    assert_null(mesh_load(&arena, put("a.gltf", triangle_gltf("a.bin", "'2'")), &problems));
    assert_contains(take_problems(), "a.gltf:2:33: this value must be a number");
}

TEST(a_bad_mesh_is_refused_with_its_cause)
{
    assert_null(mesh_load(&arena, put("a.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 9\n"), &problems));
    assert_contains(take_problems(), "a.obj:4: there is no \"v\" number 9");
    assert_null(mesh_load(&arena, put("a.obj", "v 1 1 1\nv 1 1 1\nv 1 1 1\nf 1 2 3\n"), &problems));
    assert_contains(take_problems(), "no extent");
    assert_null(mesh_load(&arena, put("a.fbx", ""), &problems));
    assert_contains(take_problems(), "has to end in .obj");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RUN_IN_FOLDER(a_mesh_is_fitted_and_given_normals),
        RUN_IN_FOLDER(a_mesh_is_the_same_however_its_text_is_saved),
        RUN_IN_FOLDER(a_binary_ply_may_start_with_any_byte_and_is_never_read_in_part),
        RUN_IN_FOLDER(a_flaw_in_the_text_of_a_mesh_is_refused_with_its_line),
        RUN_IN_FOLDER(a_bad_mesh_is_refused_with_its_cause),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
