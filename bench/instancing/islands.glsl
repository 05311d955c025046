// What the vertex shaders of the islands share. Only the source of an object's number differs
// between the techniques.
#include "instancing/placement.glsl"

layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;

uniform mat3x4 islands[MAX_ISLANDS];
uniform mat4 view_projection;
uniform int first_layer;

#if INSTANCED
#define object gl_InstanceID
#else
uniform int object;
#endif

float skin_layer(int island)
{
    return float(first_layer + island % SEASONS);
}
