// Marks the page as busy while some work is under way.

let count = 0;

export async function whileBusy(work) {
  document.body.ariaBusy = ++count > 0;
  try {
    await work();
  } finally {
    document.body.ariaBusy = --count > 0;
  }
}
