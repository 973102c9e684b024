// The numbers of protocol version 1, from docs/using/protocol.md.

export const GATT = {
  service: '7c1e0001-5b3a-4f6d-9e27-c48a61d0b2f5',
  control: '7c1e0002-5b3a-4f6d-9e27-c48a61d0b2f5',
  data: '7c1e0003-5b3a-4f6d-9e27-c48a61d0b2f5',
} as const;

export const CommandCode = {
  getInfo: 0x01,
  getStatus: 0x02,
  getTime: 0x03,
  getSettings: 0x04,
  setSettings: 0x05,
  resetSettings: 0x06,
  start: 0x10,
  stop: 0x11,
  setCleaning: 0x12,
  marker: 0x13,
  inject: 0x14,
  getPasskey: 0x20,
  setPasskey: 0x21,
  clearBonds: 0x22,
} as const;

export const Mode = { electrodes: 0, impedance: 3 } as const;

export const Result = {
  ok: 0,
  notAuthenticated: 4,
  mtuTooSmall: 6,
  streaming: 7,
  unknownSetting: 9,
  invalidSetting: 10,
  fault: 11,
  batteryFlat: 12,
} as const;

export const Learning = { settling: 0, noBlinkYet: 1, learned: 2, noFrontalSignal: 3, frontalDuplicated: 4 } as const;

export const StopReason = { requested: 0, fault: 1, batteryFlat: 2, mtuTooSmall: 3 } as const;

export const Capability = { impedance: 1 << 2, simulated: 1 << 6 } as const;
