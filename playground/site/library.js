// Asks the worker one thing at a time, and replaces it when it fails or takes too long.

const SECONDS = 5;
let worker = null;

const reply = (seconds) =>
  new Promise((resolve) => {
    const failure = `This takes more than ${seconds} seconds, which is the page's limit.`;
    const timer = setTimeout(() => resolve({ failure }), seconds * 1000);
    const settle = (answer) => {
      clearTimeout(timer);
      resolve(answer);
    };
    worker.onmessage = ({ data }) => settle(data);
    worker.onerror = () => settle({ failure: "The file worker.js could not be loaded. The server must have all the files of the playground's folder." });
  });

// Gives the answer, or else an object with a `failure`.
export async function ask(request) {
  let answer = {};
  if (!worker) {
    worker = new Worker("worker.js");
    answer = await reply(120);
  }
  if (!answer.failure) {
    worker.postMessage(request);
    answer = await reply(SECONDS);
  }
  if (answer.failure) {
    worker.terminate();
    worker = null;
  }
  return answer;
}
