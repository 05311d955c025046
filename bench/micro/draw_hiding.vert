#version 330 core
// One of SIDE x SIDE tiles, with its edges between pixels.

uniform vec2 frame_size;
uniform int first_tile;

flat out float brightness;

void main()
{
    int index = first_tile + gl_InstanceID;
    ivec2 tile = ivec2(index % SIDE, index / SIDE);
    ivec2 pixel = (tile + ivec2(gl_VertexID & 1, gl_VertexID >> 1)) * ivec2(frame_size) / SIDE;

    brightness = (tile.x + tile.y) % 2 == 1 ? 0.8 : 1.0;
    gl_Position = vec4(2.0 * vec2(pixel) / frame_size - 1.0, 0.0, 1.0);
}
