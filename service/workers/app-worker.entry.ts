import { METHODS } from './methods.js';
import { serve } from './serve.js';

serve(METHODS);
