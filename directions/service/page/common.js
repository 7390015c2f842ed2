// Requests, and elements whose text always stays text.

export const $ = (id) => document.getElementById(id);

export function element(tag, text = "", properties = {}) {
  return Object.assign(document.createElement(tag), { textContent: text }, properties);
}

export async function request(url, options) {
  let response;
  try {
    response = await fetch(url, options);
  } catch {
    throw new Error("The service cannot be reached.");
  }
  const body = await response.json().catch(() => ({ message: `The service answered ${response.status}.` }));
  if (!response.ok) throw Object.assign(new Error(body.message), body);
  return body;
}

export const get = (path, parameters = {}) => request(`${path}?${new URLSearchParams(parameters)}`);

// The public URL may be another name for this service, and the page loads only from its own.
export const local = (url) => url.slice(url.lastIndexOf("v1/audio/"));

// Each call gives a test of whether it is still the latest, so that a slow answer is dropped.
export function latest() {
  let count = 0;
  return () => {
    const own = ++count;
    return () => own === count;
  };
}
