// The timer audit's arithmetic: a chain that a compiler can neither shorten nor drop.

uniform int rounds;

vec2 churn(vec2 value)
{
    for (int i = 0; i < rounds; i++)
        value = sin(value.yx * 3.1 + value);
    return value;
}
