#version 330 core
// One term of thickness = sum of back faces - sum of front faces. A face behind a solid counts as
// lying on it, which cuts the hidden part out of its volume.
#include "multipass/fog_distance.glsl"

uniform sampler2D solid_distances;

in vec3 from_eye;

out vec4 term;

void main()
{
    float visible = min(length(from_eye), load_distance(solid_distances));
#if ENCODED
    term = store_distance(visible);
#else
    term = store_distance(gl_FrontFacing ? -visible : visible);
#endif
}
