// Where an electrode is, from its name in the 10–20 system.

export const isOverEyes = (name: string) => /^(fp|af)/i.test(name);

export const isAtBack = (name: string) => /^[op]/i.test(name);
