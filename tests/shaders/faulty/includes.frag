#include "lib/outer.glsl"
void main() { gl_FragColor = vec4(f()); }
