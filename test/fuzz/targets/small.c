// A module with debugging information, and little of the C library.
volatile int values[8] = {3, 1, 4, 1, 5};

int main(void) {
  int sum = 0;
  for (int index = 0; index < 8; index++) sum += values[index] > 2 ? values[index] : -1;
  return sum;
}
