#include "harness/input/meshes/affine.h"

const Affine affine_identity = {{{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}}};

Affine affine_of(const double translation[3], const double rotation[4], const double scale[3])
{
    const double x = rotation[0];
    const double y = rotation[1];
    const double z = rotation[2];
    const double w = rotation[3];
    Affine affine = {{{1 - 2 * (y * y + z * z), 2 * (x * y + z * w), 2 * (x * z - y * w), 0},
                      {2 * (x * y - z * w), 1 - 2 * (x * x + z * z), 2 * (y * z + x * w), 0},
                      {2 * (x * z + y * w), 2 * (y * z - x * w), 1 - 2 * (x * x + y * y), 0},
                      {translation[0], translation[1], translation[2], 1}}};

    for (int i = 0; i < 9; i++)
        affine.columns[i / 3][i % 3] *= scale[i / 3];
    return affine;
}

Affine affine_product(const Affine *outer, const Affine *inner)
{
    Affine product = {0};

    for (int column = 0; column < 4; column++) {
        for (int i = 0; i < 16; i++)
            product.columns[column][i % 4] +=
                outer->columns[i / 4][i % 4] * inner->columns[column][i / 4];
    }
    return product;
}

static double cross_component(const double *one, const double *other, int axis)
{
    return one[(axis + 1) % 3] * other[(axis + 2) % 3] -
           one[(axis + 2) % 3] * other[(axis + 1) % 3];
}

bool affine_mirrors(const Affine *affine)
{
    double determinant = 0;

    for (int axis = 0; axis < 3; axis++)
        determinant += affine->columns[2][axis] *
                       cross_component(affine->columns[0], affine->columns[1], axis);
    return determinant < 0;
}

/* Adding zero turns -0 into 0, so that equal normals have equal bytes. */
static void store_unit(const double vector[3], double sign, float unit[3])
{
    const double length = hypot(hypot(vector[0], vector[1]), vector[2]);

    for (int axis = 0; axis < 3; axis++)
        unit[axis] = length > 0 ? (float)(sign * vector[axis] / length) + 0.0F : 0;
}

/* The cofactors are the inverse transpose, times the determinant. */
Corner affine_apply(const Affine *affine, Corner corner)
{
    Corner moved = corner;
    double normal[3] = {0};

    for (int axis = 0; axis < 3; axis++) {
        moved.position[axis] = affine->columns[3][axis];
        for (int k = 0; k < 3; k++) {
            moved.position[axis] += affine->columns[k][axis] * corner.position[k];
            normal[axis] += corner.normal[k] * cross_component(affine->columns[(k + 1) % 3],
                                                               affine->columns[(k + 2) % 3], axis);
        }
    }
    store_unit(normal, affine_mirrors(affine) ? -1 : 1, moved.normal);
    return moved;
}

void face_normal(const Corner corners[3], float normal[3])
{
    double edges[2][3];
    double across[3];

    for (int i = 0; i < 6; i++)
        edges[i / 3][i % 3] = corners[1 + i / 3].position[i % 3] - corners[0].position[i % 3];
    for (int axis = 0; axis < 3; axis++)
        across[axis] = cross_component(edges[0], edges[1], axis);
    store_unit(across, 1, normal);
}
