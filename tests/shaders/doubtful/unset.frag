struct Lamp { vec3 tint; };
uniform Lamp lamp;
uniform float initialised = 0.5;
in vec2 uv;
void main() { gl_FragColor = vec4(lamp.tint * uv.x * initialised, 1); }
