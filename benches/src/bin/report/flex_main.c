/* Follows a flex scanner. Lexes a file several times, and prints the best time in seconds and the
   sum of the tokens' numbers and offsets. */
#include <time.h>

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec + time.tv_nsec / 1e9;
}

int main(int argc, char **argv) {
    FILE *file = argc == 2 ? fopen(argv[1], "rb") : NULL;
    if (!file || fseek(file, 0, SEEK_END)) return 1;
    size_t length = ftell(file), sum = 0;
    char *text = calloc(length + 2, 1);
    rewind(file);
    if (!text || fread(text, 1, length, file) != length) return 1;
    double best = 1e9;
    for (int round = 0; round < 20; round++) {
        double start = now();
        YY_BUFFER_STATE buffer = yy_scan_buffer(text, length + 2);
        sum = 0;
        for (int token; (token = yylex());) sum += token - 1 + 2 * (yytext - text) + yyleng;
        yy_delete_buffer(buffer);
        double time = now() - start;
        if (time < best) best = time;
    }
    printf("%f %zu", best, sum);
    return 0;
}
