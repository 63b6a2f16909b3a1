/* Picks three of twelve simulated sensors, estimates the others from them, and finds the one that goes wrong. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include <varsel.h>

enum { ROWS = 500, SENSORS = 12, PICKS = 3, FAULTY = 5 };

static void check(varsel_status status)
{
    if (status != VARSEL_OK) {
        fprintf(stderr, "varsel: %s\n", varsel_last_error());
        exit(EXIT_FAILURE);
    }
}

/* Three slow causes, each felt most by the sensors near it, and a little noise. */
static void measure(int time, double row[SENSORS])
{
    for (int j = 0; j < SENSORS; j++) {
        row[j] = 20 + 0.05 * sin(1000.0 * time * (j + 1) + time * time);
        for (int cause = 0; cause < 3; cause++) {
            row[j] += (3 - cause) * sin(0.05 * (cause + 1) * time) * exp(-pow(j - 1 - 4.5 * cause, 2) / 8);
        }
    }
}

int main(void)
{
    static double history[ROWS][SENSORS];
    for (int time = 0; time < ROWS; time++) {
        measure(time, history[time]);
    }

    /* Select, and fit a model to the picks. */
    int64_t picks[PICKS];
    double explained[PICKS];
    varsel_matrix rows = {.cells = history, .rows = ROWS, .columns = SENSORS};
    varsel_data data = {.size = sizeof data, .rows = &rows};
    varsel_options options = {.size = sizeof options, .count = PICKS};
    varsel_selection selection = {
        .size = sizeof selection, .capacity = PICKS, .indices = picks, .variance_explained = explained};
    varsel_model *model;
    check(varsel_select(&data, &options, NULL, &selection, &model));
    for (int t = 0; t < selection.count; t++) {
        printf("Sensor %d: %.2f%% explained\n", (int)picks[t], explained[t]);
    }

    /* Estimate a new row from its picks alone. */
    double row[SENSORS], picked[PICKS], estimate[SENSORS];
    varsel_matrix whole = {.cells = row, .rows = 1, .columns = SENSORS};
    varsel_matrix few = {.cells = picked, .rows = 1, .columns = PICKS};
    measure(ROWS + 20, row);
    check(varsel_model_transform(model, &whole, picked, PICKS));
    check(varsel_model_reconstruct(model, &few, estimate, SENSORS));
    printf("Sensor %d reads %.1f, and is estimated at %.1f\n", FAULTY, row[FAULTY], estimate[FAULTY]);

    /* Watch it, before and after a sensor drifts. */
    varsel_monitor *monitor;
    check(varsel_monitor_create(model, 0.001, &monitor));
    for (int drift = 0; drift <= 1; drift++) {
        varsel_verdict verdict;
        row[FAULTY] += drift;
        check(varsel_monitor_check(monitor, &whole, 0, &verdict, 1));
        if (verdict.is_alarm) {
            printf("Alarm: suspect sensor %d\n", (int)verdict.suspect);
        } else {
            printf("Normal\n");
        }
    }

    check(varsel_release(monitor));
    check(varsel_release(model));
    return EXIT_SUCCESS;
}
