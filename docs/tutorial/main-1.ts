import './level.js';
