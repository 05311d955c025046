void main() { gl_FragColor = vec4(1.0 / floor(gl_FragCoord.x / 8.0)); }
