// The mistake is on line 3.

float f() { return missing; }
