in vec3 glow;
void main() { gl_FragColor = glow.xyzz; }
