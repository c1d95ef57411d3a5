// npm runs this before it packs Bellis, and when it installs it from git.
import { buildIfStale } from './setup.js';

buildIfStale();
