// The lattice as a vertex texture: heights of a terrain, or positions of a geometry image.

uniform sampler2D surface;
uniform mat4 view_projection;
uniform float cell_size;

out vec2 uv;

// Writes the outputs of one lattice vertex.
void place(ivec2 vertex)
{
    uv = vec2(vertex) * cell_size;
#if GEOMETRY_IMAGE
    vec3 position = texelFetch(surface, vertex, 0).xyz;
#else
    vec3 position = vec3(uv.x * 2.0 - 1.0, texelFetch(surface, vertex, 0).r, uv.y * 2.0 - 1.0);
#endif
    gl_Position = view_projection * vec4(position, 1.0);
}
