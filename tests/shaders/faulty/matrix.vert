in vec3 position;
uniform mat4 bones;
void main() { gl_Position = bones * vec4(position, 1); }
