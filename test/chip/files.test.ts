import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { audioSource } from '../../ts/chip/files/audio-files.js';
import { InputFile } from '../../ts/chip/files/input-file.js';
import { VideoFile, videoSource } from '../../ts/chip/files/video-files.js';
import { wavOf } from '../support/chip.js';
import { folderWith } from '../support/cli.js';

function open(read, name, content, notices = []) {
  const file = new InputFile(join(folderWith({ [name]: content }), name));
  onTestFinished(() => file.close());
  return read(file, (message) => notices.push(message));
}

const stereo = Int16Array.of(0x1200, -0x8000).buffer;
const streamed = wavOf(stereo).fill(0xff, 40, 44);

test.each([
  ['16 bits after an odd chunk', 'a.wav', wavOf(stereo, { extra: 'odd' })],
  ['an unknown length', 'a.wav', streamed],
  ['8 bits', 'a.WAV', wavOf([0x92, 0], { bits: 8 })],
  ['24 bits', 'a', wavOf([0xff, 0, 0x12, 0, 0, 0x80], { bits: 24 })],
  ['floats', 'a.wav', wavOf(Float32Array.of(0x12 / 128, -2).buffer, { coding: 3, bits: 32 })],
  ['raw samples', 'a.pcm', Buffer.from(stereo)],
])('audio with %s', (_, name, content) => {
  const [source, pairs] = [open(audioSource, name, content), new Int16Array(4)];
  source.read(0, pairs);
  expect([source.samples, source.rate, ...pairs]).toEqual([1, 48000, 0x1200, -0x8000, 0, 0]);
});

test('mono audio is on both channels', () => {
  const pairs = new Int16Array(2);
  open(audioSource, 'a.wav', wavOf(stereo, { channels: 1 })).read(1, pairs);
  expect([...pairs]).toEqual([-0x8000, -0x8000]);
});

function bytesOf(source, hasMessages, position, count) {
  const bytes = Buffer.alloc(count);
  source.copy(hasMessages, position, count, bytes, 0);
  return bytes.toString();
}

test('Y4M is its frames, without their markers or a last broken one', () => {
  const notices = [];
  const content = 'YUV4MPEG2 W2 H2 F30000:1001 Xtra\nFRAME\nabcdefFRAME Ip\nghijklFRAME\nmn';
  const source = open(videoSource, 'a.y4m', content, notices);
  expect([bytesOf(source, false, 4, 5), source.messageFrom(1), source.length]).toEqual([
    'efghi',
    [6, 12],
    12,
  ]);
  expect(source.bytesPerSecond).toBeCloseTo(6 * 29.97, 2);
  expect(notices).toEqual([expect.stringContaining('ends inside frame 3')]);
});

test('Y4M may end in blank lines', () => {
  expect(open(videoSource, 'a.y4m', 'YUV4MPEG2 W2 H2\nFRAME\nabcdef\n\n').length).toBe(6);
});

test("one chip's messages are another's", () => {
  const file = new VideoFile(join(folderWith(), 'sent.bin'));
  file.open();
  for (const text of ['first', 'two']) {
    file.beginMessage(text.length);
    file.write(Buffer.from(text));
  }
  file.close();
  const source = open(videoSource, 'sent.bin', readFileSync(file.path));
  expect([source.messageFrom(1), bytesOf(source, true, 5, 3)]).toEqual([[5, 8], 'two']);
  expect(() => open(videoSource, 'a.raw', 'plain').messageFrom(0)).toThrow('none at byte 0');
});

test.each([
  [audioSource, 'a.mp3', 'ID3', 'not a little-endian WAV'],
  [audioSource, 'a.wav', wavOf(stereo, { channels: 6 }), '6 channels'],
  [audioSource, 'a.wav', wavOf(stereo, { coding: 7, bits: 8 }), 'not plain PCM'],
  [audioSource, 'a.wav', wavOf(stereo).subarray(0, 36), 'no data chunk'],
  [
    audioSource,
    'a.wav',
    Buffer.concat([wavOf([]).subarray(0, 12), Buffer.alloc(9000)]),
    '1000 chunks',
  ],
  [videoSource, 'a.y4m', '', 'not a Y4M file'],
  [videoSource, 'a.y4m', 'YUV4MPEG2 W2\n', 'no width or no height'],
  [videoSource, 'a.y4m', 'YUV4MPEG2 W2 H2 C440\n', 'colour space, 440'],
  [
    videoSource,
    'a.y4m',
    'YUV4MPEG2 W2 H2\nFRAME\n1234567FRAME\n',
    'frame 2 should start at byte 28',
  ],
])('a bad file is refused with its cause: %#', (read, name, content, problem) => {
  expect(() => open(read, name, content)).toThrow(problem);
});
