in vec3 position;
in float weight;
void main() { gl_Position = vec4(position, weight); }
