// A queue of jobs, with most of the language's syntax.
import log, { format as show, "log level" as level } from "./log.mjs"
import * as clock from "./clock.mjs";

const DEFAULTS = { retries: 3, delay: 1_000, [Symbol.toStringTag]: 'Options' };
const NAME = /^[\w$/-]+(?:\.\d+)?$/u

export default class Queue extends EventTarget {
    static #count = 0n;
    static { log(`level ${level}`) }
    #jobs = [];
    name

    constructor(name, { retries = DEFAULTS.retries, ...rest } = {}) {
        super();
        if (!NAME.test(name)) throw new TypeError(`bad name: ${show(`${name}`)}`);
        [this.name, this.options] = [name, { ...DEFAULTS, retries, ...rest }];
        Queue.#count++
    }

    get size() { return this.#jobs.length }
    static is = value => #jobs in value;

    add(...jobs) {
        for (let i = 0, n = jobs.length; i < n; ++i) this.#jobs.push(jobs[i]?.run ?? jobs[i]);
    }

    async *[Symbol.asyncIterator]() {
        next: for (const job of this.#jobs) {
            for (let tries = 0; ; tries += 1) {
                try {
                    yield await job();
                    continue next;
                } catch {
                    await clock.sleep(this.options.delay * 2 ** tries / 4 / 2);
                }
            }
        }
    }
}

export async function drain(queue, seen = new Map) {
    for await (const { id, value: [first, , third] } of queue) {
        switch (typeof first) {
            case "number": seen.set(id, first > third ? first : -third); break
            default: seen.delete(id)
        }
    }
    return [...seen].map(([id, value]) => ({ id, value })).sort(function (a, b) { return a.id - b.id });
}

export const config = await import(new URL("config.mjs", import.meta.url)).catch(async () => null);
export * as time from "./clock.mjs";
